package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.forecast.Planner;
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

  static String byModel(int pods, Planner planner, Conditions conditions, Learning learning) {
    boolean weighed = Math.abs(learning.meanWeight() - 1) > 0.05;
    boolean peaked = planner.peakRate() > 1.5 * planner.rate() && planner.peakRate() >= 0.005;
    Integer limit = learning.podLimit();
    double streams = learning.streamPods();
    return Words.pods(pods)
        + (weighed ? " for the work of " : " for ")
        + Words.rate(planner.rate())
        + (learning.settings().classes().isEmpty() ? "" : " of class " + learning.mainClass())
        + (peaked ? " and a recent peak of " + Words.number(planner.peakRate()) : "")
        + (streams >= 0.5 ? ", with open streams that fill " + Words.number(streams) : "")
        + " ("
        + (conditions.batchSize() > 1
            ? "batches can grow to " + Words.number(conditions.batchSize()) + " and take "
            : conditions.service().equals(conditions.main().own())
                ? "a request takes "
                : "a request holds a slot for ")
        + Words.duration(conditions.service().serviceTime())
        + ", a pod starts in "
        + Words.duration(conditions.podStart())
        + (limit == null ? "" : " and copes with " + Words.count(limit, "request") + " at once")
        + ")";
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
