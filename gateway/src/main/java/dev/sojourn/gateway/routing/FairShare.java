package dev.sojourn.gateway.routing;

import java.util.ArrayDeque;
import java.util.function.Consumer;

/**
 * Keeps a busy function from holding up the others on a thread.
 *
 * <p>An event loop serves every connection that is ready before it looks for more, so a request
 * would wait for all that came with it: 100 ms behind 5,000 busy connections, at 20 µs each. Here a
 * function begins at most {@link #TURN} requests, and then the thread looks for other work first.
 * The rest wait in their order, bounded by the limits on connections and memory. This is round
 * robin with a fixed quantum.
 */
final class FairShare<T> {
  /** Smaller turns cost more system calls to poll; larger ones make the other functions wait. */
  static final int TURN = 32;

  private final Consumer<Runnable> afterPolling;
  private final Consumer<T> begin;
  private final ArrayDeque<T> waiting = new ArrayDeque<>(0);
  private int left = TURN;

  /** The first argument runs a task once the thread has looked at its sockets again. */
  FairShare(Consumer<Runnable> afterPolling, Consumer<T> begin) {
    this.afterPolling = afterPolling;
    this.begin = begin;
  }

  void offer(T request) {
    if (left > 0 && waiting.isEmpty()) {
      take(request);
    } else {
      waiting.add(request);
    }
  }

  private void take(T request) {
    if (--left == 0) {
      afterPolling.accept(this::nextTurn);
    }
    begin.accept(request);
  }

  private void nextTurn() {
    left = TURN;
    while (left > 0 && !waiting.isEmpty()) {
      take(waiting.remove());
    }
  }
}
