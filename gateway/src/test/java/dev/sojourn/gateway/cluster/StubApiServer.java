package dev.sojourn.gateway.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Lists, in pages of one, and watches collections that a test fills. */
final class StubApiServer {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, Map<String, JsonNode>> collections = new HashMap<>();
  private final List<HttpServerRequest> watches = new ArrayList<>();
  private final HttpServer server;
  private boolean down;

  StubApiServer(Vertx vertx) {
    server = vertx.createHttpServer().requestHandler(this::answer).listen(0, "127.0.0.1").await();
  }

  /** Single quotes stand for double ones. */
  static JsonNode json(String text) {
    try {
      return JSON.readTree(text.replace('\'', '"'));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  int port() {
    return server.actualPort();
  }

  synchronized void put(String path, JsonNode object) {
    collection(path).put(object.at("/metadata/name").asText(), object);
    tell(path, "MODIFIED", object);
  }

  synchronized void delete(String path, String name) {
    tell(path, "DELETED", collection(path).remove(name));
  }

  /** Going down ends each watch as too old, so that only a new list can catch up. */
  synchronized void setDown(boolean isDown) {
    down = isDown;
    watches.forEach(
        watch -> watch.response().end(json("{'type':'ERROR','object':{'code':410}}") + "\n"));
    watches.clear();
  }

  synchronized boolean isWatched(String path) {
    return watches.stream().anyMatch(watch -> watch.path().equals(path));
  }

  private void tell(String path, String type, JsonNode object) {
    ((ObjectNode) object.get("metadata")).put("resourceVersion", "2");
    JsonNode event = JSON.createObjectNode().put("type", type).set("object", object);
    watches.stream()
        .filter(w -> w.path().equals(path))
        .forEach(w -> w.response().write(event + "\n"));
  }

  private Map<String, JsonNode> collection(String path) {
    return collections.computeIfAbsent(path, key -> new TreeMap<>());
  }

  private synchronized void answer(HttpServerRequest request) {
    if (down || !"Bearer secret".equals(request.getHeader("Authorization"))) {
      request.response().setStatusCode(down ? 503 : 401).end();
    } else if (request.params().contains("watch")) {
      request.response().setChunked(true).writeHead();
      watches.add(request);
    } else {
      List<JsonNode> all = List.copyOf(collection(request.path()).values());
      int from = Integer.parseInt("0" + request.getParam("continue"));
      ObjectNode page = JSON.createObjectNode();
      page.putObject("metadata")
          .put("resourceVersion", "1")
          .put("continue", from + 1 < all.size() ? Integer.toString(from + 1) : "");
      page.putArray("items").addAll(all.stream().skip(from).limit(1).toList());
      request.response().end(page.toString());
    }
  }
}
