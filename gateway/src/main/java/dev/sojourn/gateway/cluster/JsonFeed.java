package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * Reads a list or a watch as its bytes come, in bounded memory. Tenants choose the size and shape
 * of their objects, and no object that the API server stores may keep the others from being read.
 */
final class JsonFeed {
  /** Characters kept of one object. The rest is dropped, which spoils that object alone. */
  private static final int MAX_WEIGHT = 2 << 20;

  /** What a value counts for besides its text, for the memory of its node. */
  private static final int VALUE_WEIGHT = 40;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxNestingDepth(Integer.MAX_VALUE)
                  .build())
          .build();

  private final Deque<JsonNode> open = new ArrayDeque<>();
  private final Consumer<JsonNode> onItem;
  private final Consumer<JsonNode> onDocument;
  private final JsonParser parser;
  private String name = "";
  private int skippedDepth;
  private long weight;

  /** A list's items are handed over one by one, and left out of its document. */
  JsonFeed(Consumer<JsonNode> onItem, Consumer<JsonNode> onDocument) {
    this.onItem = onItem;
    this.onDocument = onDocument;
    try {
      this.parser = JSON.createNonBlockingByteArrayParser();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void feed(byte[] bytes) {
    try {
      ((ByteArrayFeeder) parser.getNonBlockingInputFeeder()).feedInput(bytes, 0, bytes.length);
      for (JsonToken token = parser.nextToken();
          token != JsonToken.NOT_AVAILABLE;
          token = parser.nextToken()) {
        take(token);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void take(JsonToken token) throws IOException {
    if (skippedDepth > 0) {
      skippedDepth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    } else if (token == JsonToken.FIELD_NAME) {
      name = parser.currentName();
    } else if (token.isStructEnd()) {
      end(open.pop());
    } else {
      weight += VALUE_WEIGHT + name.length() + parser.getTextLength();
      if (weight > MAX_WEIGHT || name.equals("managedFields")) {
        skippedDepth = token.isStructStart() ? 1 : 0;
      } else {
        begin(node(token));
      }
      name = "";
    }
  }

  private JsonNode node(JsonToken token) throws IOException {
    return switch (token) {
      case START_OBJECT -> NODES.objectNode();
      case START_ARRAY -> NODES.arrayNode();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> NODES.numberNode(parser.getDecimalValue());
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
      case VALUE_NULL -> NODES.nullNode();
      default -> NODES.textNode(parser.getText());
    };
  }

  private void begin(JsonNode node) {
    if (open.peek() instanceof ObjectNode object) {
      object.set(name, node);
    } else if (open.peek() instanceof ArrayNode array && !isAmongItems()) {
      array.add(node);
    }
    if (node.isContainerNode()) {
      open.push(node);
    }
  }

  private void end(JsonNode node) {
    if (open.isEmpty() || isAmongItems()) {
      weight = 0;
      (open.isEmpty() ? onDocument : onItem).accept(node);
    }
  }

  /** The items are the only array that a list or an event has at its top. */
  private boolean isAmongItems() {
    return open.size() == 2 && open.getFirst().isArray();
  }
}
