package dev.sojourn.examples;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Emulates one core under processor sharing, without using one: n requests each advance at 1/n.
 * Many pods can so behave as CPU-bound on a small machine.
 */
final class SharedCore {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition departure = lock.newCondition();
  private int requests;
  private long updated = System.nanoTime();

  /** The nanoseconds of service that a request would have had, had it always been here. */
  private double attained;

  void serve(long workNanos) throws InterruptedException {
    lock.lock();
    advance();
    requests++;
    try {
      double finish = attained + workNanos;
      while (attained < finish) {
        departure.awaitNanos((long) ((finish - attained) * requests) + 1);
        advance();
      }
    } finally {
      requests--;
      departure.signalAll();
      lock.unlock();
    }
  }

  private void advance() {
    long now = System.nanoTime();
    attained += requests == 0 ? 0 : (double) (now - updated) / requests;
    updated = now;
  }
}
