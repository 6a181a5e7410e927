package dev.sojourn.gateway.batch;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An object's fields, as they were written. */
final class JsonObject {
  /** The protocols define five at most; the limit bounds the memory that a parsed body takes. */
  private static final int MAX_FIELDS = 32;

  private static final int FIELD_BYTES = 256;

  private record Field(JsonText whole, JsonText value) {}

  private final Map<String, Field> fields = new LinkedHashMap<>();

  JsonObject(JsonText text) throws WireFormatException {
    try (JsonParser parser = text.parser()) {
      if (parser.nextToken() != JsonToken.START_OBJECT || JsonText.tokenStart(parser) < 0) {
        throw new WireFormatException("expected a JSON object in UTF-8");
      }
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        if (fields.size() == MAX_FIELDS) {
          throw new WireFormatException("an object has more than " + MAX_FIELDS + " fields");
        }
        String name = parser.currentName();
        int nameStart = JsonText.tokenStart(parser);
        parser.nextToken();
        int valueStart = JsonText.tokenStart(parser);
        int end = JsonText.tokenEnd(parser.skipChildren());
        fields.put(name, new Field(text.slice(nameStart, end), text.slice(valueStart, end)));
      }
      if (parser.nextToken() != null) {
        throw new WireFormatException("more follows the JSON object");
      }
    } catch (IOException e) {
      throw new WireFormatException("the JSON is malformed or cut short");
    }
  }

  /** About the memory that the fields take, with a copy of each value but the large one. */
  long weight(String large) {
    long bytes = 0;
    for (Map.Entry<String, Field> field : fields.entrySet()) {
      Field text = field.getValue();
      bytes += FIELD_BYTES + 2L * (field.getKey().equals(large) ? 0 : text.whole.length());
    }
    return bytes;
  }

  @Nullable JsonText find(String name) {
    Field field = fields.get(name);
    return field == null ? null : field.value;
  }

  JsonText get(String name) throws WireFormatException {
    JsonText value = find(name);
    if (value == null) {
      throw new WireFormatException("there is no field " + name);
    }
    return value;
  }

  /** The raw values of all fields but these, to compare whatever order they came in. */
  SortedMap<String, String> rawExcept(Set<String> names) {
    SortedMap<String, String> others = new TreeMap<>();
    fields.forEach(
        (name, field) -> {
          if (!names.contains(name)) {
            others.put(name, field.value.raw());
          }
        });
    return others;
  }

  boolean hasContainerExcept(Set<String> names) {
    return fields.entrySet().stream()
        .anyMatch(field -> !names.contains(field.getKey()) && field.getValue().value.isContainer());
  }

  /**
   * This object without the dropped fields, and then the given ones, whose names need no escapes.
   */
  JsonWriter rewrite(Set<String> dropped, List<Map.Entry<String, JsonWriter>> added) {
    List<JsonWriter> parts = new ArrayList<>();
    fields.forEach(
        (name, field) -> {
          if (!dropped.contains(name)) {
            parts.add(field.whole);
          }
        });
    for (Map.Entry<String, JsonWriter> field : added) {
      parts.add(
          out -> {
            JsonWriter.ascii('"' + field.getKey() + "\":").writeTo(out);
            field.getValue().writeTo(out);
          });
    }
    return JsonWriter.joined('{', parts, '}');
  }
}
