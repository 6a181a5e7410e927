package dev.sojourn.simulator.cluster;

import java.util.Comparator;
import java.util.PriorityQueue;

/** Tasks that are due at given times. Those of the same time run in the order they were set. */
final class Timers {
  private record Timer(double time, long sequence, Runnable task) {}

  private final PriorityQueue<Timer> timers =
      new PriorityQueue<>(
          Comparator.comparingDouble(Timer::time).thenComparingLong(Timer::sequence));
  private long sequence;

  void at(double time, Runnable task) {
    timers.add(new Timer(time, sequence++, task));
  }

  /** When the next task is due, or positive infinity. */
  double next() {
    Timer first = timers.peek();
    return first == null ? Double.POSITIVE_INFINITY : first.time;
  }

  void runNext() {
    timers.remove().task.run();
  }
}
