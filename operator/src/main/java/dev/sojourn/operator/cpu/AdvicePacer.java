package dev.sojourn.operator.cpu;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Holds the revising of advice to a share of a core. One piece can take ten seconds of CPU, and so
 * earn a pause of many minutes; a template's first advice therefore waits for no such pause.
 */
public final class AdvicePacer {
  /** The time between two turns. */
  public static final Duration PERIOD = Duration.ofSeconds(10);

  private static final double CORES = 0.02;

  private final CpuAdvisor advisor;
  private final LongSupplier cpuNanos;

  /** Nanoseconds that must pass before the next revision. */
  private double pause;

  /** {@code cpuNanos} tells the CPU time that the advising thread has used. */
  public AdvicePacer(CpuAdvisor advisor, LongSupplier cpuNanos) {
    this.advisor = advisor;
    this.cpuNanos = cpuNanos;
  }

  /** Advises at most one function. The advising thread calls it once a period. */
  public void turn() {
    pause -= (double) PERIOD.toNanos();
    long before = cpuNanos.getAsLong();
    if (advisor.adviseFirst() || (pause <= 0 && advisor.revise())) {
      pause = Math.max(pause, (double) (cpuNanos.getAsLong() - before) / CORES);
    }
  }
}
