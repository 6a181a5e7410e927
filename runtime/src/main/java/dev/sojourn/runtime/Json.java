package dev.sojourn.runtime;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** JSON between servers. Unknown fields are skipped, so versions can differ during an upgrade. */
public final class Json {
  public static final String CONTENT_TYPE = "application/json";

  private static final ObjectMapper MAPPER =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  public static <T> T read(byte[] json, Class<T> type) throws IOException {
    T value = MAPPER.readValue(json, type);
    if (value == null) {
      throw new IllegalArgumentException("expected a JSON object, but got null");
    }
    return value;
  }

  public static byte[] write(Object value) throws IOException {
    return MAPPER.writeValueAsBytes(value);
  }
}
