package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.forecast.Peak;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.autoscaler.forecast.Seasonality;
import dev.sojourn.autoscaler.forecast.Seasonality.Expectation;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.policy.Order;
import dev.sojourn.queueing.replicas.Latency;
import dev.sojourn.queueing.replicas.PodQueue;

/** Raises an order to the pods that a recurring peak needs, from one pod start before it. */
final class SeasonalFloor {
  /** Seconds for which a count is kept, unless the expected rate moves by more than a tenth. */
  private static final double SIZING_LASTS = 30;

  private static final double SAME_RATE = 0.1;

  /** The share that a peak may spend of the budget that idle pods leave, as its height varies. */
  private static final double BUDGET_SHARE = 0.5;

  private final Learning learning;
  private Seasonality seasonality = new Seasonality(RecurringPeaks.NONE);
  private Sizing sizing = new Sizing(0, 0, Double.NEGATIVE_INFINITY);

  private record Sizing(double rate, int pods, double time) {}

  SeasonalFloor(Learning learning) {
    this.learning = learning;
  }

  void resume(RecurringPeaks stored) {
    seasonality = new Seasonality(stored);
  }

  RecurringPeaks learned() {
    return seasonality.learned();
  }

  /** Takes the report that the learning has just seen, and tells it what part was foreseen. */
  void observe(double time) {
    String unit = learning.mainClass();
    if (!unit.equals(seasonality.unit())) {
      Double before = learning.serviceTime(seasonality.unit());
      Double after = learning.serviceTime(unit);
      seasonality.changeUnit(unit, before == null || after == null ? 1 : before / after);
    }
    seasonality.observe(learning.demand().requests(), learning.demand().interval(), time);
    learning.foresee(applies() ? seasonality.foreseen() : 0);
  }

  /**
   * The order, or a higher one.
   *
   * @param time seconds since 1970
   * @param lead seconds by which pods are ordered before they are needed
   */
  Order raise(Order order, double time, double lead) {
    Expectation expected = applies() ? seasonality.expected(time, lead) : null;
    if (expected == null) {
      return order;
    }
    double rate = expected.base() + expected.excess();
    boolean sameRate = Math.abs(rate - sizing.rate()) <= SAME_RATE * rate;
    if (!sameRate || Math.abs(time - sizing.time()) > SIZING_LASTS) {
      // Pods that wait for a peak are not let go over a small change in the estimate.
      boolean waiting = sameRate && !expected.begun() && time - sizing.time() < 2 * SIZING_LASTS;
      sizing = new Sizing(rate, Math.max(waiting ? sizing.pods() : 0, pods(expected)), time);
    }
    return sizing.pods() > order.replicas()
        ? order.raisedTo(sizing.pods(), reason(expected))
        : order;
  }

  /** The other modes promise to follow the load as it is. */
  private boolean applies() {
    ScalingMode mode = learning.settings().mode();
    return learning.settings().seasonal()
        && !(mode instanceof ScalingMode.Target || mode instanceof ScalingMode.PerRequest);
  }

  private int pods(Expectation expected) {
    Conditions conditions = learning.conditions();
    if (conditions == null) {
      return 1;
    }
    Peak peak = expected.peak();
    // A burst that is shorter than the SLO's latency can be worked off over all of it.
    double spread = Math.min(1, peak.seconds() / conditions.latencyGoal());
    // Nor does a brief one need more pods than it has requests, however long they take.
    double most =
        Math.min(
            learning.settings().maxReplicas() + 1,
            Math.ceil(peak.size()) + Math.ceil(2 * expected.base() / conditions.capacity()));
    return fewestPods(conditions, expected.base() + spread * expected.excess(), (int) most);
  }

  private static int fewestPods(Conditions conditions, double rate, int most) {
    PodQueue queue = conditions.queue();
    double batches = rate / conditions.batchSize();
    double least = missRatio(conditions, queue.latency(1, 1e-6 * queue.capacity(), 1));
    double allowed = least + BUDGET_SHARE * Math.abs(conditions.errorBudget() - least);
    int tooFew = (int) Math.min(most - 1, batches / queue.capacity());
    int enough = Math.max(1, most);
    while (enough - tooFew > 1) {
      int pods = tooFew + (enough - tooFew) / 2;
      if (missRatio(conditions, queue.latency(pods, batches, conditions.burstiness())) <= allowed) {
        enough = pods;
      } else {
        tooFew = pods;
      }
    }
    return enough;
  }

  private static double missRatio(Conditions conditions, Latency latency) {
    return conditions.worst(
        each -> latency.forRequestsOf(each.time()).missRatio(each.modelLatency()));
  }

  private static String reason(Expectation expected) {
    Peak peak = expected.peak();
    return (expected.begun() ? "for" : "ahead of")
        + " a peak of "
        + Words.rate(peak.excess())
        + " more that recurs each "
        + peak.period().word()
        + ", and came "
        + peak.came()
        + " of "
        + Words.count(peak.tried(), "time")
        + " when due";
  }
}
