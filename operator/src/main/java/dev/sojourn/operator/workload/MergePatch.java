package dev.sojourn.operator.workload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * A JSON merge patch (RFC 7386) that replaces a value whole. Server-side apply would leave the
 * fields that another manager has added, such as those of a {@code kubectl rollout undo}.
 */
final class MergePatch {
  private static final ObjectMapper JSON = new ObjectMapper();

  private MergePatch() {}

  static JsonNode replacing(Object actual, Object wanted) {
    JsonNode patch = JSON.valueToTree(wanted);
    removeOthers(JSON.valueToTree(actual), patch);
    return patch;
  }

  private static void removeOthers(JsonNode actual, JsonNode patch) {
    if (patch instanceof ObjectNode fields) {
      actual.forEachEntry(
          (name, value) -> {
            if (fields.has(name)) {
              removeOthers(value, fields.get(name));
            } else {
              fields.putNull(name);
            }
          });
    }
  }
}
