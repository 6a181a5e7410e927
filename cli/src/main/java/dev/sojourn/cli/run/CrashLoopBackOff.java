package dev.sojourn.cli.run;

/**
 * How long one pod waits after its process has died, by the kubelet's rule: not at all the first
 * time, then 10 s, doubling up to five minutes. Ten minutes of running wipe the slate.
 */
final class CrashLoopBackOff {
  private static final double FIRST = 10;
  private static final double MAX = 300;
  private static final double RESET_AFTER = 600;

  private double next;

  /** The seconds to wait after a process that lived for {@code lifetime} seconds. */
  double delayAfter(double lifetime) {
    double delay = lifetime >= RESET_AFTER ? 0 : next;
    next = Math.min(MAX, Math.max(FIRST, 2 * delay));
    return delay;
  }
}
