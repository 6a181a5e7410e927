package dev.sojourn.cli.load;

import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.simulator.arrival.Arrivals;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/**
 * Sends each request when it is due, whatever became of the earlier ones, and times it from then. A
 * stall, here or at the server, so shows in every request that it delays (no coordinated omission).
 */
public final class LoadGenerator implements AutoCloseable {
  static final int MAX_IN_FLIGHT = 4096;
  private static final int WARM_UP_REQUESTS = 30;

  private final Vertx vertx =
      Vertx.vertx(
          new VertxOptions()
              .setEventLoopPoolSize(1)
              .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
  private final Context context = vertx.getOrCreateContext();
  private final HttpClient client =
      vertx
          .httpClientBuilder()
          // Shorter than most servers' idle limit, so that none closes a connection as we reuse it.
          .with(new HttpClientOptions().setKeepAliveTimeout(4))
          .with(new PoolOptions().setHttp1MaxSize(MAX_IN_FLIGHT))
          // A broken connection counts as its request's error; Vert.x would log each one too.
          .withConnectHandler(connection -> connection.exceptionHandler(failure -> {}))
          .build();
  private final Request request;
  private final RequestOptions options;

  /** Requests that are still queued for the event loop must not meet a closed client. */
  private volatile boolean closed;

  public LoadGenerator(Request request) {
    this.request = request;
    this.options = request.options();
    warmUp();
  }

  /**
   * Returns once every request has ended, or soon after the signal.
   *
   * @param progress is told the seconds gone
   */
  public Tally run(
      Arrivals arrivals, RandomGenerator random, StopSignal stop, DoubleConsumer progress) {
    Tally tally = new Tally(arrivals.duration());
    DoubleSupplier times = arrivals.times(random);
    long start = System.nanoTime();
    DoubleSupplier clock = () -> (System.nanoTime() - start) / 1e9;
    double next = times.getAsDouble();
    while (!stop.raised()) {
      double now = clock.getAsDouble();
      if (next <= now) {
        send(next, clock, tally);
        next = times.getAsDouble();
      } else if (now < arrivals.duration()) {
        progress.accept(now);
        stop.sleep(Math.min(0.25, Math.min(next, arrivals.duration()) - now));
      } else {
        break;
      }
    }
    tally.sendingEnded(Math.min(arrivals.duration(), clock.getAsDouble()));
    while (tally.inFlight() > 0 && !stop.raised()) {
      stop.sleep(0.005);
    }
    tally.close();
    return tally;
  }

  @Override
  public void close() {
    closed = true;
    vertx.close().await();
  }

  private void send(double due, DoubleSupplier clock, Tally tally) {
    if (tally.sent(due) > MAX_IN_FLIGHT) {
      tally.failed(due, "not sent, as " + MAX_IN_FLIGHT + " were in flight");
      return;
    }
    context.runOnContext(
        ignored -> {
          if (closed) {
            return;
          }
          tally.lagged(clock.getAsDouble() - due);
          long millisLeft = Math.round((due + request.timeout() - clock.getAsDouble()) * 1000);
          Future<HttpClientRequest> opened = client.request(options);
          opened
              .compose(this::exchange)
              .timeout(Math.max(1, millisLeft), TimeUnit.MILLISECONDS)
              .onComplete(
                  status -> tally.answered(due, clock.getAsDouble() - due, status),
                  failure -> {
                    opened.onSuccess(HttpClientRequest::reset);
                    if (failure instanceof TimeoutException) {
                      tally.timedOut(due, clock.getAsDouble() - due);
                    } else {
                      tally.failed(due, cause(failure));
                    }
                  });
        });
  }

  private Future<Integer> exchange(HttpClientRequest opened) {
    return (request.body().isEmpty() ? opened.send() : opened.send(Buffer.buffer(request.body())))
        .compose(response -> response.end().map(response.statusCode()));
  }

  /**
   * Loads the client's classes against a server of our own, so the target's figures are its own.
   */
  private void warmUp() {
    HttpServer server =
        vertx
            .createHttpServer()
            .requestHandler(r -> r.response().end("ok"))
            .listen(0, "127.0.0.1")
            .await();
    RequestOptions local = Request.get("127.0.0.1:" + server.actualPort()).options();
    for (int i = 0; i < WARM_UP_REQUESTS; i++) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      context.runOnContext(
          ignored ->
              client
                  .request(local)
                  .compose(this::exchange)
                  .onComplete(result -> done.complete(null)));
      done.join();
    }
    server.close().await();
  }

  private static String cause(Throwable failure) {
    if (failure instanceof UnknownHostException) {
      return "unknown host";
    }
    return failure instanceof ConnectException
        ? "cannot connect"
        : String.valueOf(failure.getMessage());
  }
}
