package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a fixed number of requests in flight to a loopback port, until one fails or it is closed.
 */
final class SteadyCallers implements AutoCloseable {
  record Request(String path, @Nullable String body) {
    Request {
      try {
        path = new URI(path.startsWith("/") ? path : "/" + path).toASCIIString();
      } catch (URISyntaxException e) {
        throw new BadInputException("--path is not the path of a URL: " + e.getMessage(), e);
      }
    }

    HttpRequest to(int port) {
      var request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
              .timeout(Duration.ofSeconds(30));
      return body == null
          ? request.build()
          : request
              .header("Content-Type", "application/json")
              .POST(HttpRequest.BodyPublishers.ofString(body))
              .build();
    }
  }

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final AtomicLong answered = new AtomicLong();
  private long countedSince = System.nanoTime();
  private volatile @Nullable String failure;
  private volatile boolean closed;

  SteadyCallers(int port, Request request, int concurrency) {
    for (int caller = 0; caller < concurrency; caller++) {
      Thread thread = new Thread(() -> repeat(request.to(port)), "caller");
      thread.setDaemon(true);
      thread.start();
    }
  }

  void resetCount() {
    answered.set(0);
    countedSince = System.nanoTime();
  }

  double throughput() {
    return answered.get() / ((System.nanoTime() - countedSince) / 1e9);
  }

  /** The cost of failing says nothing of the cost of working. */
  void requireNoFailure() {
    if (failure != null) {
      throw new IllegalStateException("a request " + failure + "; check --path and --body");
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void repeat(HttpRequest request) {
    try {
      while (!closed && failure == null) {
        int status = client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
        if (status >= 300) {
          failure = "was answered with status " + status;
        }
        answered.incrementAndGet();
      }
    } catch (IOException e) {
      failure = "failed with " + e;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
