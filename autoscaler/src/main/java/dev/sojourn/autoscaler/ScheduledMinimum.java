package dev.sojourn.autoscaler;

import java.time.Instant;
import java.util.Optional;

/**
 * A minimum of pods in a recurring window of time.
 *
 * @param name as the reason quotes it
 * @param duration of each window, in seconds
 */
public record ScheduledMinimum(String name, Openings openings, double duration, int minReplicas) {

  /** When the windows open. */
  @FunctionalInterface
  public interface Openings {
    /** The first one after {@code time}; empty if none follows. */
    Optional<Instant> after(Instant time);
  }

  public ScheduledMinimum {
    Check.positive("a schedule's duration", duration);
    Check.atLeast(1, "a schedule's minReplicas", minReplicas);
  }
}
