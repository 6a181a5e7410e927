package dev.sojourn.simulator.peer;

/**
 * One sync of a HorizontalPodAutoscaler (autoscaling/v2) on CPU. Of its behavior, only the
 * scale-down stabilisation window can be set.
 */
final class HpaRule {
  private static final double TOLERANCE = 0.1;
  private static final int SCALE_UP_FACTOR = 2;
  private static final int SCALE_UP_MINIMUM = 4;

  private final double target;
  private final ScaleDownHold stabilisation;

  HpaRule(double target, double hold, int initialReplicas) {
    this.target = target;
    stabilisation = new ScaleDownHold(hold);
    stabilisation.highest(0, initialReplicas);
  }

  /**
   * The replica count before the minimum and maximum apply.
   *
   * @param utilisation the mean over the {@code measured} pods; the other ones are unready
   */
  int wanted(double now, int current, int measured, double utilisation) {
    if (measured == 0) {
      return current;
    }
    int highest = stabilisation.highest(now, propose(current, measured, utilisation / target));
    return Math.min(highest, Math.max(SCALE_UP_FACTOR * current, SCALE_UP_MINIMUM));
  }

  private static int propose(int current, int measured, double ratio) {
    int wish = (int) Math.ceil(ratio * measured);
    if (measured == current || ratio <= 1) {
      return Math.abs(ratio - 1) <= TOLERANCE ? current : wish;
    }
    // On the way up, unready pods count as idle.
    return ratio * measured / current <= 1 + TOLERANCE ? current : wish;
  }
}
