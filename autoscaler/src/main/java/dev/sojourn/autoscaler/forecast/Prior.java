package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Demand;
import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * What is believed of a candidate before its record says much: that a moderate margin and a short
 * hold will do. The belief is put as the pods that the candidate is charged with for that time.
 */
final class Prior {
  /** Seconds. */
  private static final double MEMORY = 1800;

  /** The longest hold is charged this share more than the shortest. */
  private static final double HOLDING = 0.5;

  private final FadingMean meanRate = new FadingMean();
  private final double[] meanPods = new double[Margins.RUNGS];

  void observe(Demand demand, Conditions conditions, Margins margins) {
    meanRate.fade(Math.exp(-demand.interval() / MEMORY));
    meanRate.add(demand.requests(), demand.interval());
    margins.pods(meanRate.meanOr(0) / conditions.capacity(), meanPods);
  }

  double pods(Strategy strategy, int rung) {
    double moderate = meanPods[Margins.FIRST_RUNG];
    double departure = moderate > 0 ? Math.abs(meanPods[rung] / moderate - 1) : rung;
    return Math.max(1, moderate) * (1 + departure) * (1 + HOLDING * strategy.patience());
  }
}
