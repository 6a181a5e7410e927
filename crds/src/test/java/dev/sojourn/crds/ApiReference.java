package dev.sojourn.crds;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;

/** Renders the field reference from CRDs. */
final class ApiReference {
  private static final String INTRODUCTION =
      """
      # API reference

      <!-- Generated from the classes in crds/. Refresh: SOJOURN_REFRESH=1 mvn -pl crds test -->

      The API version is `sojourn.dev/v1alpha1`. `kubectl explain fn.spec` shows the same text.
      Durations are a number and a unit (`300ms`, `1.5s`, `1h30m`). The [conditions](#conditions-of-a-functionservice)
      are listed last.
      """;

  private final StringBuilder page = new StringBuilder(INTRODUCTION);

  private ApiReference() {}

  static String of(List<JsonNode> definitions) throws IOException {
    var reference = new ApiReference();
    definitions.forEach(reference::kind);
    return reference.page + "\n" + Files.readString(Manifests.RESOURCES.resolve("conditions.md"));
  }

  private void kind(JsonNode definition) {
    JsonNode schema = definition.at("/spec/versions/0/schema/openAPIV3Schema");
    page.append(
        "\n## %s\n\n%s\n".formatted(definition.at("/spec/names/kind").asText(), describe(schema)));
    for (String part : List.of("spec", "status")) {
      JsonNode section = schema.path("properties").path(part);
      page.append("\n### `%s`\n\n%s\n\n".formatted(part, describe(section)));
      page.append("| Field | Type | Default | Meaning |\n|---|---|---|---|\n");
      fields("", section);
    }
  }

  private void fields(String prefix, JsonNode object) {
    for (var field : object.path("properties").properties()) {
      JsonNode schema = field.getValue();
      boolean required =
          object
              .path("required")
              .valueStream()
              .anyMatch(name -> name.asText().equals(field.getKey()));
      String fallback = schema.path("default").asText();
      page.append(
          "| `%s` | %s | %s | %s |\n"
              .formatted(
                  prefix + field.getKey(),
                  type(schema),
                  required ? "required" : fallback.isEmpty() ? "" : "`" + fallback + "`",
                  describe(schema)));
      fields(prefix + field.getKey() + ".", schema);
      // Conditions are Kubernetes' own type.
      if (!field.getKey().equals("conditions")) {
        fields(prefix + field.getKey() + "[].", schema.path("items"));
      }
    }
  }

  private static String type(JsonNode schema) {
    if (schema.has("enum")) {
      return schema
          .get("enum")
          .valueStream()
          .map(value -> "`" + value.asText() + "`")
          .collect(Collectors.joining(", "));
    }
    if (schema.has("items")) {
      return "list of " + type(schema.get("items"));
    }
    String type = schema.path("type").asText("quantity");
    return schema.has("minimum") && schema.has("maximum")
        ? type + ", " + schema.get("minimum").asLong() + " to " + schema.get("maximum").asLong()
        : type;
  }

  private static String describe(JsonNode schema) {
    return schema.path("description").asText()
        + schema
            .path("x-kubernetes-validations")
            .valueStream()
            .map(rule -> " Rule: " + rule.path("message").asText() + ".")
            .collect(Collectors.joining());
  }
}
