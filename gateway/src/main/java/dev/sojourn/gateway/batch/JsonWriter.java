package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.util.List;

/** A JSON value that is put together from stretches of other bodies. */
@FunctionalInterface
interface JsonWriter {
  void writeTo(ByteArrayOutputStream out);

  static JsonWriter array(List<? extends JsonWriter> elements) {
    return joined('[', elements, ']');
  }

  static JsonWriter joined(char open, List<? extends JsonWriter> parts, char close) {
    return out -> {
      out.write(open);
      for (int i = 0; i < parts.size(); i++) {
        if (i > 0) {
          out.write(',');
        }
        parts.get(i).writeTo(out);
      }
      out.write(close);
    };
  }

  static JsonWriter ascii(String json) {
    return out -> out.writeBytes(json.getBytes(US_ASCII));
  }

  default byte[] toBytes() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writeTo(out);
    return out.toByteArray();
  }
}
