package dev.sojourn.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Sends a function requests: POSTs, which the client never repeats, so that no failure is hidden.
 */
final class Caller implements AutoCloseable {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<Traffic> started = new ArrayList<>();
  private final URI function;

  Caller(URI function) {
    this.function = function;
  }

  /** A caller of the same function, with no connection yet. */
  Caller another() {
    return new Caller(function);
  }

  CompletableFuture<Answer> call(String path) {
    return call(path, "");
  }

  CompletableFuture<Answer> call(String path, String body) {
    var request =
        HttpRequest.newBuilder(function.resolve(path))
            .timeout(Duration.ofMinutes(2))
            .POST(BodyPublishers.ofString(body))
            .build();
    Instant sent = Instant.now();
    var received = new Body();
    return client
        .sendAsync(request, BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(received::add)))
        .handle((response, failure) -> answer(sent, response, received, failure));
  }

  /** Sends them all at once. */
  List<CompletableFuture<Answer>> callTogether(int count, String path) {
    return Stream.generate(() -> call(path)).limit(count).toList();
  }

  /** Starts steady traffic, which ends with the test at the latest. */
  Traffic sustain(double rate) {
    return sustain(rate, "/");
  }

  Traffic sustain(double rate, String path) {
    var traffic = new Traffic(() -> call(path), rate);
    started.add(traffic);
    return traffic;
  }

  @Override
  public void close() {
    started.forEach(Traffic::stop);
  }

  private static Answer answer(
      Instant sent, HttpResponse<Void> response, Body body, Throwable failure) {
    double seconds = secondsBetween(sent, Instant.now());
    if (failure != null) {
      return new Answer(sent, seconds, seconds, 0, "", "", failure.toString());
    }
    return new Answer(
        sent,
        seconds,
        body.began == null ? seconds : secondsBetween(sent, body.began),
        response.statusCode(),
        response.headers().firstValue("X-Pod").orElse(""),
        response.headers().firstValue("X-Revision").orElse(""),
        body.bytes.toString(UTF_8));
  }

  private static double secondsBetween(Instant start, Instant end) {
    return Duration.between(start, end).toNanos() / 1e9;
  }

  /** A response's body, and when its first byte came. */
  private static final class Body {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private volatile Instant began;

    void add(byte[] part) {
      if (began == null && part.length > 0) {
        began = Instant.now();
      }
      bytes.writeBytes(part);
    }
  }
}
