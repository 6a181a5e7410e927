package dev.sojourn.cli.importing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A FunctionService in the making, with a list of what its source had and it has not. */
final class Draft {
  /** Written by controllers and tools, or translated into the spec. */
  private static final Pattern FOREIGN_KEY =
      Pattern.compile(
          "([\\w.]+\\.knative\\.dev|(kubectl|deployment)\\.kubernetes\\.io|(meta\\.)?helm\\.sh)/.*"
              + "|argocd\\.argoproj\\.io/(tracking-id|instance)|\\w+\\.toolkit\\.fluxcd\\.io/name(space)?");

  final String source;
  final ObjectNode manifest = JsonNodeFactory.instance.objectNode();
  final ObjectNode spec;
  final ObjectNode scaling;
  final List<String> notCarriedOver = new ArrayList<>();

  Draft(ObjectNode original, Slo slo) {
    source = describe(original);
    manifest.put("apiVersion", Names.GROUP + "/" + Names.VERSION).put("kind", "FunctionService");
    ObjectNode metadata = manifest.putObject("metadata");
    for (String field : List.of("name", "namespace")) {
      if (original.path("metadata").hasNonNull(field)) {
        metadata.set(field, original.path("metadata").get(field));
      }
    }
    copyLabels(original, metadata);
    // Argo CD can track by it, and would prune the function. The pods keep it, for their selectors.
    if (metadata.get("labels") instanceof ObjectNode labels) {
      labels.remove("app.kubernetes.io/instance");
      if (labels.isEmpty()) {
        metadata.remove("labels");
      }
    }
    spec = manifest.putObject("spec");
    spec.putObject("slo")
        .put("latency", Durations.format(slo.latency()))
        .set("percentile", plain(slo.percentile()));
    scaling = spec.putObject("scaling");
  }

  static String describe(JsonNode object) {
    return object.path("kind").asText()
        + " "
        + object.at("/metadata/name").asText("without a name");
  }

  /** Returns the copy of the pod's spec, for the caller to adapt. */
  ObjectNode copyTemplate(JsonNode original) {
    JsonNode containers = original.at("/spec/containers");
    if (!containers.isArray() || containers.isEmpty()) {
      throw refusal("its template has no containers");
    }
    ObjectNode template = spec.putObject("template");
    ObjectNode metadata = template.objectNode();
    copyLabels(original, metadata);
    if (!metadata.isEmpty()) {
      template.set("metadata", metadata);
    }
    ObjectNode pod = original.path("spec").deepCopy();
    // The API server fills it in, and it would turn Smart Spread off.
    if (pod.path("schedulerName").asText().equals("default-scheduler")) {
      pod.remove("schedulerName");
    }
    template.set("spec", pod);
    return pod;
  }

  void target(String metric, double value) {
    scaling
        .put("mode", "Target")
        .putObject("target")
        .put("metric", metric)
        .set("value", plain(value));
  }

  void leaveOut(String what, String why) {
    notCarriedOver.add(what + ": " + why);
  }

  /** A whole number of 0 or more, whether or not it is quoted. */
  int count(String field, JsonNode value, int absent) {
    if (value.isMissingNode() || value.isNull()) {
      return absent;
    }
    String digits = value.asText().strip().replaceFirst("\\.0+$", "");
    if (!digits.matches("\\d{1,9}")) {
      throw refusal(field + " must be a whole number, not '" + value.asText() + "'");
    }
    return Integer.parseInt(digits);
  }

  BadInputException refusal(String problem) {
    return new BadInputException(source + ": " + problem);
  }

  private static void copyLabels(JsonNode from, ObjectNode metadata) {
    for (String field : List.of("labels", "annotations")) {
      from.path("metadata").path(field).properties().stream()
          .filter(entry -> !FOREIGN_KEY.matcher(entry.getKey()).matches())
          .forEach(
              entry ->
                  metadata
                      .withObjectProperty(field)
                      .put(entry.getKey(), entry.getValue().asText()));
    }
  }

  /** 7, rather than 7.0 or 7.000000000000001. */
  private static JsonNode plain(double value) {
    double rounded = BigDecimal.valueOf(value).round(new MathContext(9)).doubleValue();
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return rounded == Math.rint(rounded)
        ? nodes.numberNode((long) rounded)
        : nodes.numberNode(rounded);
  }
}
