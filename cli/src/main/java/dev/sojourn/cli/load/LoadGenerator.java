package dev.sojourn.cli.load;

import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.crds.Slo.Until;
import dev.sojourn.simulator.arrival.Arrivals;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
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
  private final List<Target> targets;
  private final List<RequestOptions> options;
  private final double totalWeight;
  private final Until until;

  /** Requests that are still queued for the event loop must not meet a closed client. */
  private volatile boolean closed;

  public LoadGenerator(Request request) {
    this(List.of(new Target(request, 1)), Until.AUTO);
  }

  /** Each request goes to one of the targets, chosen at random by their weights. */
  public LoadGenerator(List<Target> targets, Until until) {
    this.targets = List.copyOf(targets);
    this.options = targets.stream().map(target -> target.request().options()).toList();
    this.totalWeight = targets.stream().mapToDouble(Target::weight).sum();
    this.until = until;
    warmUp();
  }

  public Tally run(
      Arrivals arrivals, RandomGenerator random, StopSignal stop, DoubleConsumer progress) {
    return run(arrivals, random, stop, progress, request -> {});
  }

  /**
   * Returns once every request has ended, or soon after the signal.
   *
   * @param progress is told the seconds gone
   * @param observer is told of each request as it ends, by one thread at a time
   */
  public Tally run(
      Arrivals arrivals,
      RandomGenerator random,
      StopSignal stop,
      DoubleConsumer progress,
      Consumer<Observation> observer) {
    Tally tally = new Tally(arrivals.duration());
    InFlight inFlight = new InFlight(observer.andThen(tally::add));
    DoubleSupplier times = arrivals.times(random);
    long start = System.nanoTime();
    DoubleSupplier clock = () -> (System.nanoTime() - start) / 1e9;
    double next = times.getAsDouble();
    while (!stop.raised()) {
      double now = clock.getAsDouble();
      if (next <= now) {
        send(choose(random), next, clock, inFlight, tally);
        next = times.getAsDouble();
      } else if (now < arrivals.duration()) {
        progress.accept(now);
        stop.sleep(Math.min(0.25, Math.min(next, arrivals.duration()) - now));
      } else {
        break;
      }
    }
    tally.sendingEnded(Math.min(arrivals.duration(), clock.getAsDouble()));
    while (inFlight.count() > 0 && !stop.raised()) {
      stop.sleep(0.005);
    }
    inFlight.close();
    return tally;
  }

  @Override
  public void close() {
    closed = true;
    vertx.close().await();
  }

  /** A single target takes no random number, so that a seed alone decides its arrival times. */
  private int choose(RandomGenerator random) {
    double rest = targets.size() == 1 ? 0 : random.nextDouble(totalWeight);
    int chosen = 0;
    while (chosen + 1 < targets.size() && rest >= targets.get(chosen).weight()) {
      rest -= targets.get(chosen++).weight();
    }
    return chosen;
  }

  private void send(int target, double due, DoubleSupplier clock, InFlight inFlight, Tally tally) {
    Exchange exchange = new Exchange(target, due, until, clock);
    if (inFlight.begin() > MAX_IN_FLIGHT) {
      inFlight.end(exchange.observation("not sent, as " + MAX_IN_FLIGHT + " were in flight"));
      return;
    }
    context.runOnContext(
        ignored -> {
          if (!closed) {
            tally.lagged(clock.getAsDouble() - due);
            exchange
                .send(client, targets.get(target).request(), options.get(target))
                .onSuccess(inFlight::end);
          }
        });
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
    Request local = Request.get("127.0.0.1:" + server.actualPort());
    for (int i = 0; i < WARM_UP_REQUESTS; i++) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      context.runOnContext(
          ignored ->
              new Exchange(0, 0, until, () -> 0)
                  .send(client, local, local.options())
                  .onComplete(result -> done.complete(null)));
      done.join();
    }
    server.close().await();
  }
}
