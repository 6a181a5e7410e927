package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * A factor on the order for misses that the model cannot account for, such as those of bursts too
 * short to be reported. So a wrong model costs pods, and not the SLO.
 */
final class Correction {
  private static final double MEMORY = 10;

  /** The share of the budget that may go unexplained. */
  private static final double TOLERATED = 0.5;

  /** The model may be out by this factor before the price of a miss no longer makes up for it. */
  private static final double LEEWAY = 2;

  /** The logarithm of the factor moves this much in a pod start, for each budget of misses. */
  private static final double GAIN = 0.1;

  private static final double MOST = Math.log(10);

  private final FadingMean unexplained = new FadingMean();
  private double logarithm;

  /**
   * Takes an interval's misses.
   *
   * @param expected the misses that the model gives for the pods that were really there
   * @param podsHelp whether more pods could have been had, and could have helped
   */
  void observe(
      double misses,
      double expected,
      double requests,
      double interval,
      Conditions conditions,
      boolean podsHelp) {
    unexplained.fade(Math.exp(-interval / MEMORY));
    unexplained.add((misses - LEEWAY * expected) / conditions.errorBudget(), requests);
    double excess = Math.max(0, Math.min(2, unexplained.meanOr(0))) - TOLERATED;
    double step = GAIN * interval / Math.max(MEMORY / 2, conditions.podStart());
    logarithm += step * (podsHelp || excess < 0 ? excess : 0);
    logarithm = Math.max(0, Math.min(MOST, logarithm));
  }

  double factor() {
    return Math.exp(logarithm);
  }
}
