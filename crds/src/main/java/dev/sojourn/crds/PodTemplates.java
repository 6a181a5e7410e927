package dev.sojourn.crds;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import java.util.stream.Collectors;

/** Turns a template's raw JSON into a typed one, or says which field is in the way. */
final class PodTemplates {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The chart's admission policy has the same limit, which no rule of a CRD can measure. */
  private static final int MAX_BYTES = 64 * 1024;

  private PodTemplates() {}

  static PodTemplateSpec read(ObjectNode template) {
    int bytes = template.toString().getBytes(UTF_8).length;
    if (bytes > MAX_BYTES) {
      throw new IllegalArgumentException(
          "spec.template: has "
              + bytes
              + " bytes as JSON, and may have 64 KiB; move large values to a ConfigMap");
    }
    JsonNode containers = template.path("spec").path("containers");
    if (!containers.isArray() || containers.isEmpty()) {
      throw new IllegalArgumentException(
          "spec.template.spec.containers: needs at least one container");
    }
    refuseEmptyItems(template, "spec.template");
    try {
      return JSON.treeToValue(template, PodTemplateSpec.class);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "spec.template" + path(e) + ": has a value of the wrong type", e);
    }
  }

  private static void refuseEmptyItems(JsonNode node, String path) {
    node.properties()
        .forEach(field -> refuseEmptyItems(field.getValue(), path + "." + field.getKey()));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      if (node.get(i).isNull()) {
        throw new IllegalArgumentException(path + "[" + i + "]: is empty");
      }
      refuseEmptyItems(node.get(i), path + "[" + i + "]");
    }
  }

  private static String path(JsonProcessingException failure) {
    if (!(failure instanceof JsonMappingException mapping)) {
      return "";
    }
    return mapping.getPath().stream()
        .map(
            step ->
                step.getFieldName() == null
                    ? "[" + step.getIndex() + "]"
                    : "." + step.getFieldName())
        .collect(Collectors.joining());
  }
}
