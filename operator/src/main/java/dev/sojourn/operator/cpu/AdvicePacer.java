package dev.sojourn.operator.cpu;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Holds the advice to a share of a core, by a pause in proportion to what the last one took. */
public final class AdvicePacer {
  private static final double CORES = 0.02;
  private static final Duration SHORTEST = Duration.ofSeconds(10);

  private final LongSupplier cpuNanos;
  private long usedBefore = -1;

  /** {@code cpuNanos} tells the CPU time that the advising thread has used. */
  public AdvicePacer(LongSupplier cpuNanos) {
    this.cpuNanos = cpuNanos;
  }

  /** The advising thread calls it before each turn. */
  public Duration nextPause() {
    long used = cpuNanos.getAsLong();
    Duration earned = Duration.ofNanos(usedBefore < 0 ? 0 : (long) ((used - usedBefore) / CORES));
    usedBefore = used;
    return earned.compareTo(SHORTEST) > 0 ? earned : SHORTEST;
  }
}
