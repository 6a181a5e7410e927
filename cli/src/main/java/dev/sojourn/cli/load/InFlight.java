package dev.sojourn.cli.load;

import java.util.function.Consumer;

/** Counts a run's open requests, and passes on how each ends until the run is over. */
final class InFlight {
  private final Consumer<Observation> observer;
  private int count;
  private boolean closed;

  InFlight(Consumer<Observation> observer) {
    this.observer = observer;
  }

  /** Returns how many are now open. */
  synchronized int begin() {
    return ++count;
  }

  synchronized void end(Observation request) {
    if (!closed) {
      count--;
      observer.accept(request);
    }
  }

  synchronized int count() {
    return count;
  }

  /** Requests that an interrupted run cuts off are not the server's errors. */
  synchronized void close() {
    closed = true;
  }
}
