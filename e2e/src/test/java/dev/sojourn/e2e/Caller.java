package dev.sojourn.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;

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
    return client
        .sendAsync(request, BodyHandlers.ofByteArray())
        .handle((response, failure) -> answer(sent, response, failure));
  }

  /** Sends them all at once. */
  List<CompletableFuture<Answer>> callTogether(int count, String path) {
    return Stream.generate(() -> call(path)).limit(count).toList();
  }

  /** Starts steady traffic, which ends with the test at the latest. */
  Traffic sustain(double rate) {
    var traffic = new Traffic(() -> call("/"), rate);
    started.add(traffic);
    return traffic;
  }

  @Override
  public void close() {
    started.forEach(Traffic::stop);
  }

  private static Answer answer(Instant sent, HttpResponse<byte[]> response, Throwable failure) {
    double seconds = Duration.between(sent, Instant.now()).toNanos() / 1e9;
    if (failure != null) {
      return new Answer(sent, seconds, 0, "", "", failure.toString());
    }
    return new Answer(
        sent,
        seconds,
        response.statusCode(),
        response.headers().firstValue("X-Pod").orElse(""),
        response.headers().firstValue("X-Revision").orElse(""),
        new String(response.body(), UTF_8));
  }
}
