package dev.sojourn.simulator.peer;

/**
 * One decision of the Knative Pod Autoscaler (Serving 1.23, pkg/autoscaler/scaling), with every
 * setting but the target at its default.
 */
final class KpaRule {
  static final int STABLE_WINDOW = 60;
  static final int PANIC_WINDOW = 6;
  private static final double PANIC_THRESHOLD = 2;
  private static final int MAX_SCALE_UP_RATE = 1000;
  private static final int MAX_SCALE_DOWN_RATE = 2;

  private final double target;
  private boolean panicking;
  private double lastOverload;
  private int panicMark;

  /** {@code target} is for each pod, after the utilisation has been applied. */
  KpaRule(double target) {
    this.target = target;
  }

  /** A new autoscaler that finds several pods keeps them for a window, as it has no history. */
  void resumeWith(int ready) {
    panicking = ready > 1;
    panicMark = ready;
  }

  int wanted(double now, double stableAverage, double panicAverage, int ready) {
    int base = Math.max(1, ready);
    double panicWish = Math.ceil(panicAverage / target);
    if (panicWish / base >= PANIC_THRESHOLD) {
      panicking = true;
      lastOverload = now;
    } else if (panicking && now - lastOverload > STABLE_WINDOW) {
      panicking = false;
      panicMark = 0;
    }
    int stable = rateLimited(Math.ceil(stableAverage / target), base);
    if (!panicking) {
      return stable;
    }
    panicMark = Math.max(panicMark, Math.max(stable, rateLimited(panicWish, base)));
    return panicMark;
  }

  private static int rateLimited(double wish, int base) {
    int least = base / MAX_SCALE_DOWN_RATE;
    return (int) Math.max(least, Math.min(wish, (double) MAX_SCALE_UP_RATE * base));
  }
}
