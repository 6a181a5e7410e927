package dev.sojourn.simulator.arrival;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** An arrival process over a finite time. It is immutable, so one instance serves many runs. */
public interface Arrivals {
  /** Seconds from the start to the end of the process. */
  double duration();

  /**
   * One realisation: each call gives the next arrival time in seconds, never less than the one
   * before, and positive infinity once the process has ended.
   */
  DoubleSupplier times(RandomGenerator random);

  /** The expected number of arrivals before {@code time}. */
  double expectedBefore(double time);

  /** The expected number of arrivals in the whole process. */
  default double expectedTotal() {
    return expectedBefore(duration());
  }

  /** The mean rate between two times, in requests a second. */
  default double meanRate(double from, double to) {
    return (expectedBefore(to) - expectedBefore(from)) / (to - from);
  }
}
