package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.forecast.Blend;
import dev.sojourn.autoscaler.forecast.ChainMargins;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Learning;

/** Model mode's reasons, in words for the user. */
public final class Reasons {
  private Reasons() {}

  static String byConcurrency(int pods, double openRequests, Learning learning) {
    return Words.pods(pods)
        + " for "
        + Words.count(Math.round(openRequests), "open request")
        + ", at most "
        + learning.requestLimit()
        + " each, while the function's speed and load are measured";
  }

  static String byModel(int pods, Blend blend, Conditions conditions, Learning learning) {
    if (blend.heldRate() < 0.005) {
      return "1 pod, as no request has come lately";
    }
    boolean holding = blend.heldRate() > 1.25 * blend.forecast();
    return Words.pods(pods)
        + (holding ? " for a recent peak of " : " for a forecast of ")
        + Words.rate(blend.heldRate())
        + (Math.abs(learning.meanWeight() - 1) < 0.05 ? "" : " (counting each request by its cost)")
        + " at a target of "
        + Words.number(blend.heldRate() / blend.pods())
        + " each ("
        + (conditions.batchSize() > 1
            ? "batches can grow to " + Words.number(conditions.batchSize()) + " and take "
            : conditions.service().equals(conditions.main().own())
                ? "a request takes "
                : "a request holds a slot for ")
        + Words.duration(conditions.service().serviceTime())
        + ", a pod starts in "
        + Words.duration(conditions.podStart())
        + "; allowing for a forecast error of "
        + Math.round(100 * ChainMargins.error(blend.rung()))
        + "%)";
  }

  static String bottleneck(double rate) {
    return "because more pods do not help: throughput stays at "
        + Words.rate(rate)
        + ", so the bottleneck is elsewhere";
  }

  public static String outOfReach(double leastLatency) {
    return "no count meets the SLO, as requests take " + Words.duration(leastLatency) + " alone";
  }
}
