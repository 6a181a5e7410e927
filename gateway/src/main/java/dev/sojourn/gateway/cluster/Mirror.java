package dev.sojourn.gateway.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.crds.Names;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.parsetools.RecordParser;
import java.io.IOException;
import java.io.UncheckedIOException;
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
  private static final int MAX_EVENT_BYTES = 4 << 20;
  private static final long FIRST_RETRY_MILLIS = 100;
  private static final long LAST_RETRY_MILLIS = 2000;
  private static final ObjectMapper JSON = new ObjectMapper();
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

  /** The reader gives nothing for an object that is of no interest. */
  Mirror(
      ApiServer api,
      String path,
      String labelSelector,
      Function<JsonNode, Optional<T>> reader,
      Observer<T> observer) {
    this.api = api;
    this.collection = path + "?labelSelector=" + URLEncoder.encode(labelSelector, UTF_8);
    this.reader = reader;
    this.observer = observer;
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
    return api.get(uri, HttpClientResponse::body)
        .map(Mirror::parse)
        .compose(
            page -> {
              for (JsonNode item : page.path("items")) {
                reader.apply(item).ifPresent(value -> found.put(key(item), value));
              }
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
          Promise<Void> ended = Promise.promise();
          RecordParser lines = RecordParser.newDelimited("\n").maxRecordSize(MAX_EVENT_BYTES);
          lines.exceptionHandler(ended::tryFail).handler(line -> take(line, ended));
          response.handler(lines).end().onComplete(ended::tryComplete, ended::tryFail);
          return ended.future().onFailure(failure -> response.request().connection().close());
        });
  }

  private void take(Buffer line, Promise<Void> ended) {
    if (ended.future().isComplete()) {
      return;
    }
    try {
      apply(parse(line));
    } catch (RuntimeException e) {
      version = "";
      ended.fail(e);
    }
  }

  private void apply(JsonNode event) {
    JsonNode object = event.path("object");
    switch (event.path("type").asText()) {
      case "ADDED", "MODIFIED" -> put(key(object), reader.apply(object).orElse(null));
      case "DELETED" -> put(key(object), null);
      case "BOOKMARK" -> {}
      default ->
          throw new ApiServer.Refused(object.path("code").asInt(), object.path("message").asText());
    }
    version = object.at("/metadata/resourceVersion").asText();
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

  private static JsonNode parse(Buffer json) {
    try {
      return JSON.readTree(json.getBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
