package dev.sojourn.cli.rollout;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An edit of one field of a manifest. A value is null where the field is absent. */
record FieldChange(String path, @Nullable JsonNode from, @Nullable JsonNode to) {

  /** Lists are compared item by item, so the changes lead to exactly {@code to}. */
  static List<FieldChange> between(String path, @Nullable JsonNode from, @Nullable JsonNode to) {
    if (Objects.equals(from, to)) {
      return List.of();
    }
    List<FieldChange> changes = new ArrayList<>();
    if (from instanceof ObjectNode && to instanceof ObjectNode) {
      Set<String> keys = new TreeSet<>();
      from.fieldNames().forEachRemaining(keys::add);
      to.fieldNames().forEachRemaining(keys::add);
      keys.forEach(key -> changes.addAll(between(path + "." + key, from.get(key), to.get(key))));
    } else if (from instanceof ArrayNode && to instanceof ArrayNode) {
      for (int i = 0; i < Math.max(from.size(), to.size()); i++) {
        changes.addAll(between(path + "[" + i + "]", from.get(i), to.get(i)));
      }
    } else {
      changes.add(new FieldChange(path, from, to));
    }
    return changes;
  }

  String text() {
    String field = path.replaceAll("\\p{Cc}", " ");
    if (to == null) {
      return field + ": remove " + from;
    }
    return field + (from == null ? ": add " + to : ": change " + from + " to " + to);
  }
}
