package dev.sojourn.gateway.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** A stretch of a JSON body. Values are located, never converted, so no digit can change. */
final class JsonText implements JsonWriter {
  private static final int MAX_DEPTH = 64;

  // TensorFlow Serving reads and writes bare NaN and Infinity.
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private final byte[] source;
  private final int start;
  private final int end;

  private JsonText(byte[] source, int start, int end) {
    this.source = source;
    this.start = start;
    this.end = end;
  }

  /** A whole body, less any byte order mark. */
  static JsonText of(byte[] body) {
    boolean marked =
        body.length >= 3
            && body[0] == (byte) 0xEF
            && body[1] == (byte) 0xBB
            && body[2] == (byte) 0xBF;
    return new JsonText(body, marked ? 3 : 0, body.length);
  }

  JsonParser parser() throws IOException {
    return JSON.createParser(source, start, end - start);
  }

  /** Where the parser's token starts; negative if the text is not UTF-8. */
  static int tokenStart(JsonParser parser) {
    return (int) parser.currentTokenLocation().getByteOffset();
  }

  /** Where the parser's token ends. */
  static int tokenEnd(JsonParser parser) throws IOException {
    parser.finishToken();
    return (int) parser.currentLocation().getByteOffset();
  }

  JsonText slice(int from, int to) {
    return new JsonText(source, start + from, start + to);
  }

  int length() {
    return end - start;
  }

  boolean isContainer() {
    return source[start] == '[' || source[start] == '{';
  }

  @Override
  public void writeTo(ByteArrayOutputStream out) {
    out.write(source, start, end - start);
  }

  /** One character for each byte, so that texts are equal exactly when their bytes are. */
  String raw() {
    return new String(source, start, end - start, ISO_8859_1);
  }
}
