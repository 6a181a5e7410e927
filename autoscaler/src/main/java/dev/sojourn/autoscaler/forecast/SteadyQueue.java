package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Objective;
import dev.sojourn.queueing.replicas.Latency;
import dev.sojourn.queueing.replicas.PodQueue;
import dev.sojourn.reports.BatchLoad;
import org.jspecify.annotations.Nullable;

/** What the queue's steady state says of a count. */
public final class SteadyQueue {
  /** The share of each error budget that the steady state may use. */
  private static final double BUDGET_SHARE = 0.5;

  private static final int MOST_SPARE_PODS = 20;

  private SteadyQueue() {}

  /**
   * The fewest pods at which every class holds its objective at a steady rate. A flow of work
   * cannot show that a quick request finds every slot taken by slow ones.
   */
  public static int podsForEveryClass(Conditions conditions, double rate) {
    PodQueue queue = conditions.queue();
    int least = (int) (rate / conditions.capacity()) + 1;
    double unavoidable = conditions.worst(each -> 1 - each.time().cdf(each.modelLatency()));
    double allowed = unavoidable + BUDGET_SHARE * (conditions.errorBudget() - unavoidable);
    for (int pods = least; pods < least + MOST_SPARE_PODS; pods++) {
      Latency law = queue.latency(pods, rate / conditions.batchSize(), conditions.burstiness());
      if (conditions.worst(each -> missRatio(law, each, 0)) <= allowed) {
        return pods;
      }
    }
    return least + MOST_SPARE_PODS;
  }

  /** Null if the pods are too few for so many batches a second. */
  static @Nullable Prediction predict(
      Conditions conditions,
      int pods,
      double rate,
      boolean oldestFirst,
      TimeScale.Outlook outlook) {
    Objective main = conditions.main();
    // In deadline order a request waits rather than shares a busy core.
    int limit =
        oldestFirst
            ? conditions.limit()
            : (int)
                Math.min(
                    conditions.limit(), Math.ceil(conditions.service().sharing().parallelism()));
    PodQueue queue = conditions.queue(limit);
    Latency law = queue.latency(pods, rate, conditions.burstiness() / conditions.batchSize());
    if (Double.isInfinite(law.mean())) {
      return null;
    }
    double latency =
        law.forRequestsOf(main.time()).quantile(1 - main.errorBudget()) / main.tailRatio();
    // Batches wait to fill for as long as the SLO lets them.
    double gathered = conditions.batchSize() > 1 ? BatchLoad.LATENCY_AIM * main.latency() : 0;
    double utilization = oldestFirst ? 0 : rate / (pods * queue.capacity());
    double missRatio = conditions.worst(each -> missRatio(law, each, utilization));
    // The chain knows the load's swings but not the spread of service times, and the queue the
    // reverse.
    return new Prediction(
        Math.max(latency, gathered),
        Math.max(missRatio, outlook.overflow()),
        Math.max(1, outlook.pods()),
        rate * conditions.batchSize() / pods);
  }

  /**
   * If a share p would wait too long in a queue served oldest first, then (1 - ρ) p / (1 - ρ p) do
   * when those leave, as in the M/M/1 queue whose callers have a fixed patience. Here they are set
   * aside but still served, which lies between the two, and the geometric mean is taken.
   */
  private static double missRatio(Latency law, Objective objective, double utilization) {
    double slowAlone = 1 - objective.time().cdf(objective.modelLatency());
    double waited =
        Math.max(
            0, law.forRequestsOf(objective.time()).missRatio(objective.modelLatency()) - slowAlone);
    return slowAlone + waited * Math.sqrt((1 - utilization) / (1 - utilization * waited));
  }
}
