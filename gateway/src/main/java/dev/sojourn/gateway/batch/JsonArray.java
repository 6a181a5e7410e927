package dev.sojourn.gateway.batch;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** An array within a well-formed body: how many elements it has, and of what shape. */
final class JsonArray {
  private static final long PRIME = 0x9E3779B97F4A7C15L;

  private final JsonText text;
  private int size;
  private long scalars;
  private long elementShape;
  private boolean uniform = true;
  private int contentStart;
  private int contentEnd;

  JsonArray(JsonText text) throws WireFormatException {
    this.text = text;
    try (JsonParser parser = text.parser()) {
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        throw new WireFormatException("expected an array");
      }
      contentStart = JsonText.tokenEnd(parser);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        long shape = shapeOf(parser);
        uniform &= size++ == 0 || shape == elementShape;
        elementShape = shape;
      }
      contentEnd = JsonText.tokenStart(parser);
    } catch (IOException e) {
      throw new WireFormatException("an array is malformed");
    }
  }

  int size() {
    return size;
  }

  /** Numbers, strings, booleans and nulls, at any depth. */
  long scalars() {
    return scalars;
  }

  boolean uniform() {
    return uniform;
  }

  /**
   * A hash of the last element's nesting, lengths, field names and kinds of value. A collision only
   * makes a batch that the model rejects, and that is then bisected.
   */
  long elementShape() {
    return elementShape;
  }

  /** All between the brackets. */
  JsonText content() {
    return text.slice(contentStart, contentEnd);
  }

  /**
   * Runs of elements of the given positive lengths, which must not add up to more than there are.
   */
  List<JsonText> cut(List<Integer> lengths) throws WireFormatException {
    List<JsonText> runs = new ArrayList<>(lengths.size());
    try (JsonParser parser = text.parser()) {
      parser.nextToken();
      for (int length : lengths) {
        parser.nextToken();
        int start = JsonText.tokenStart(parser);
        for (int i = 1; i < length; i++) {
          parser.skipChildren().nextToken();
        }
        runs.add(text.slice(start, JsonText.tokenEnd(parser.skipChildren())));
      }
    } catch (IOException e) {
      throw new WireFormatException("an array is malformed");
    }
    return runs;
  }

  private long shapeOf(JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    long shape = 0;
    if (token == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        shape = mix(shape + shapeOf(parser));
      }
    } else if (token == JsonToken.START_OBJECT) {
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        long name = mix(parser.currentName().hashCode());
        parser.nextToken();
        // A sum, as the order of fields means nothing.
        shape += mix(name + shapeOf(parser));
      }
    } else {
      scalars++;
      return token.isNumeric() ? 1 : token.isBoolean() ? 2 : token == JsonToken.VALUE_NULL ? 3 : 4;
    }
    return mix(shape + token.id() + PRIME);
  }

  private static long mix(long value) {
    return Long.rotateLeft(value * PRIME, 29);
  }
}
