package dev.sojourn.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.crds.Names;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpClientResponse;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps what matters of each object in one collection, by list and watch. While the API server is
 * away it keeps what it has, and tries again. Owned by one Vert.x context.
 */
final class Mirror<T> {
  private static final int PAGE = 100;
  private static final long FIRST_RETRY_MILLIS = 100;
  private static final long LAST_RETRY_MILLIS = 2000;
  private static final Logger LOG = LoggerFactory.getLogger(Mirror.class);

  /** Told of each change. An object that is new has no before, and one that is gone no after. */
  interface Observer<T> {
    void changed(@Nullable T before, @Nullable T after);
  }

  private final ApiServer api;
  private final String collection;
  private final Function<JsonNode, Optional<T>> reader;
  private final Observer<T> observer;
  private final Map<String, T> objects = new HashMap<>();
  private final Promise<Void> synced = Promise.promise();
  private long retryMillis = FIRST_RETRY_MILLIS;
  private boolean forbidden;

  /** Where a watch resumes; empty when a list is needed. */
  private String version = "";

  /**
   * The reader gives nothing for an object that is of no interest, and may throw for a broken one.
   *
   * @param collection a path, with a selector as its query
   */
  Mirror(
      ApiServer api,
      String collection,
      Function<JsonNode, Optional<T>> reader,
      Observer<T> observer) {
    this.api = api;
    this.collection = collection;
    this.reader = reader;
    this.observer = observer;
  }

  static String labelled(String path, String selector) {
    return path + "?labelSelector=" + URLEncoder.encode(selector, UTF_8);
  }

  /** Completes when the first list has been given to the observer. */
  Future<Void> start() {
    follow();
    return synced.future();
  }

  Collection<T> values() {
    return objects.values();
  }

  boolean isSynced() {
    return synced.future().isComplete();
  }

  /** Whether the API server's last word was that this gateway may not read the collection. */
  boolean isForbidden() {
    return forbidden;
  }

  private void follow() {
    Future<Void> listed = version.isEmpty() ? list("", new HashMap<>()) : Future.succeededFuture();
    listed
        .compose(done -> watch())
        .onSuccess(ended -> api.after(FIRST_RETRY_MILLIS, this::follow))
        .onFailure(this::retry);
  }

  private void retry(Throwable failure) {
    int status = failure instanceof ApiServer.Refused refused ? refused.status : 0;
    forbidden = status == 401 || status == 403;
    if (status != 0) {
      version = "";
    }
    if (status != 410 && retryMillis == FIRST_RETRY_MILLIS) {
      LOG.warn("Cannot follow {}; keeping what is known: {}", collection, failure.toString());
    }
    api.after(retryMillis, this::follow);
    retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
  }

  private Future<Void> list(String from, Map<String, T> found) {
    String uri = collection + "&limit=" + PAGE + "&continue=" + URLEncoder.encode(from, UTF_8);
    Promise<JsonNode> rest = Promise.promise();
    var feed =
        new JsonFeed(
            item -> read(item).ifPresent(value -> found.put(key(item), value)), rest::complete);
    return api.get(uri, response -> pour(response, feed))
        .compose(
            ended ->
                rest.future().isComplete()
                    ? rest.future()
                    : Future.<JsonNode>failedFuture("the list was cut short"))
        .compose(
            page -> {
              String next = page.at("/metadata/continue").asText();
              if (!next.isEmpty()) {
                return list(next, found);
              }
              found.forEach(this::put);
              for (String key : List.copyOf(objects.keySet())) {
                put(key, found.get(key));
              }
              version = page.at("/metadata/resourceVersion").asText();
              synced.tryComplete();
              return Future.succeededFuture();
            });
  }

  private Future<Void> watch() {
    return api.get(
        collection + "&watch=true&allowWatchBookmarks=true&resourceVersion=" + version,
        response -> {
          retryMillis = FIRST_RETRY_MILLIS;
          forbidden = false;
          return pour(response, new JsonFeed(item -> {}, this::apply));
        });
  }

  /** Completes with the response. What cannot be read or applied calls for a new list. */
  private Future<Void> pour(HttpClientResponse response, JsonFeed feed) {
    Promise<Void> ended = Promise.promise();
    response.handler(
        bytes -> {
          try {
            if (!ended.future().isComplete()) {
              feed.feed(bytes.getBytes());
            }
          } catch (RuntimeException e) {
            version = "";
            ended.fail(e);
          }
        });
    response.end().onComplete(ended::tryComplete, ended::tryFail);
    return ended.future().onFailure(failure -> response.request().connection().close());
  }

  private void apply(JsonNode event) {
    JsonNode object = event.path("object");
    switch (event.path("type").asText()) {
      case "ADDED", "MODIFIED" -> put(key(object), read(object).orElse(null));
      case "DELETED" -> put(key(object), null);
      case "BOOKMARK" -> {}
      default ->
          throw new ApiServer.Refused(object.path("code").asInt(), object.path("message").asText());
    }
    version = object.at("/metadata/resourceVersion").asText();
  }

  private Optional<T> read(JsonNode object) {
    try {
      return reader.apply(object);
    } catch (RuntimeException e) {
      LOG.warn("Ignoring {}: {}", key(object), e.getMessage());
      return Optional.empty();
    }
  }

  private void put(String key, @Nullable T after) {
    T before = after == null ? objects.remove(key) : objects.put(key, after);
    if (!Objects.equals(before, after)) {
      observer.changed(before, after);
    }
  }

  private static String key(JsonNode object) {
    return Names.key(
        object.at("/metadata/namespace").asText(), object.at("/metadata/name").asText());
  }
}
