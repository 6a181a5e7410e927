package dev.sojourn.gateway.http;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The threads that carry a gateway's requests. */
public final class Transports implements AutoCloseable {
  private final List<Transport> all;

  public Transports(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("a gateway needs at least one thread, not " + threads);
    }
    long origin = System.nanoTime();
    this.all = IntStream.range(0, threads).mapToObj(index -> new Transport(index, origin)).toList();
  }

  /** This one also accepts connections, probes pods, makes reports and talks to other gateways. */
  public Transport first() {
    return all.get(0);
  }

  /** One of something for each thread, at that thread's {@linkplain Transport#index index}. */
  public <T> List<T> each(Function<Transport, T> make) {
    return all.stream().map(make).toList();
  }

  /** Completes when every thread has done what it had been given before. */
  public CompletableFuture<Void> caughtUp() {
    return CompletableFuture.allOf(
        each(transport -> transport.ask(transport::index)).toArray(CompletableFuture<?>[]::new));
  }

  /** Closes every socket and ends the threads. Call it from another thread. */
  @Override
  public void close() {
    // The first goes last, as the others set their alarms on it.
    for (int index = all.size() - 1; index >= 0; index--) {
      all.get(index).close();
    }
  }
}
