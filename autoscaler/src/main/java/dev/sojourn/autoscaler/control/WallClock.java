package dev.sojourn.autoscaler.control;

import java.time.Instant;
import java.time.InstantSource;

/** The port that tells the date and time, which schedules and recurring peaks go by. */
@FunctionalInterface
public interface WallClock {

  /** Seconds since 1970 at the steady time {@code now}. They may jump, as a clock can be set. */
  double epochSeconds(double now);

  static WallClock of(InstantSource clock) {
    return now -> clock.millis() / 1000.0;
  }

  /** For simulated time, which is 0 at {@code start}. */
  static WallClock startingAt(Instant start) {
    double offset = start.toEpochMilli() / 1000.0;
    return now -> offset + now;
  }
}
