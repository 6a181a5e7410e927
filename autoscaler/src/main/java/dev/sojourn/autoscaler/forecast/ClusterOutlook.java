package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Objective;
import dev.sojourn.queueing.replicas.ClusterChain;
import dev.sojourn.queueing.replicas.Evaluator;
import dev.sojourn.queueing.replicas.Latency;
import dev.sojourn.queueing.replicas.ObservedMetric;
import dev.sojourn.queueing.replicas.PodQueue;
import dev.sojourn.queueing.replicas.Provisioning;
import dev.sojourn.queueing.replicas.SteadyState;
import dev.sojourn.reports.BatchLoad;
import java.util.HashMap;
import java.util.Map;
import org.hipparchus.special.Erf;

/**
 * One load, seen through the cluster chain (Mahmoudi's thesis, chapter 4). The chain says how many
 * pods are ready when orders follow an erring forecast; the queue says what each count misses.
 */
final class ClusterOutlook {
  /** Seconds for which a forecast's error lasts, after which the chain draws a new one. */
  private static final double ERROR_LIFE = 30;

  /**
   * The spread, in pods, of rounding to whole pods. Without it a target would suit only loads that
   * round as this one does. A target must also suit a load that rounds that much worse.
   */
  private static final double ROUNDING = 0.3;

  private final Conditions conditions;
  private final PodQueue queue;
  private final double rate;
  private final double unavoidable;
  private final Map<Integer, Double> missRatios = new HashMap<>();
  private int enough = Integer.MAX_VALUE;

  ClusterOutlook(Conditions conditions, double load) {
    this.conditions = conditions;
    queue = conditions.queue();
    rate = load * conditions.batchCapacity();
    unavoidable = conditions.worst(each -> 1 - each.time().cdf(each.modelLatency()));
  }

  /** The share of requests that are too slow even with a pod each. */
  double unavoidableMisses() {
    return unavoidable;
  }

  /** The long-run miss ratio if a true forecast orders {@code pods}, before rounding up. */
  double missRatio(double pods, double error) {
    return missRatio(solve(Math.max(0, pods - ROUNDING), error));
  }

  double missRatio(SteadyState state) {
    return state.expectation(this::missRatioWith);
  }

  SteadyState solve(double pods, double error) {
    double rounding = ROUNDING / Math.max(1, pods);
    return new ClusterChain(
            ObservedMetric.of(pods, Math.hypot(gaussian(error), rounding)),
            new Evaluator(1, 1, Evaluator.REPLICA_LIMIT),
            new Provisioning(ERROR_LIFE, conditions.podStart(), 0))
        .solve();
  }

  /** Seconds at the SLO's quantile with this many pods ready; infinite if they are too few. */
  double latency(int pods) {
    Objective main = conditions.main();
    double latency =
        latencyWith(pods).forRequestsOf(main.time()).quantile(1 - main.errorBudget())
            / main.tailRatio();
    // Batches wait to fill for as long as the SLO lets them.
    double gathered =
        conditions.batchSize() > 1 ? BatchLoad.LATENCY_AIM * conditions.latencyGoal() : 0;
    return Math.max(latency, gathered);
  }

  private double missRatioWith(int pods) {
    int counted = Math.min(pods, enough);
    double ratio = missRatios.computeIfAbsent(counted, key -> worstClass(latencyWith(key)));
    if (counted < enough && ratio - unavoidableMisses() < 1e-3 * conditions.errorBudget()) {
      enough = counted;
    }
    return ratio;
  }

  private double worstClass(Latency latency) {
    return conditions.worst(
        each -> latency.forRequestsOf(each.time()).missRatio(each.modelLatency()));
  }

  private Latency latencyWith(int pods) {
    return queue.latency(pods, rate, conditions.burstiness() / conditions.batchSize());
  }

  /**
   * A forecast errs by a factor, and the chain's noise is Gaussian. This one falls as far short as
   * the lognormal does, as rarely as the SLO allows.
   */
  private double gaussian(double error) {
    double deviations = Math.max(1, Math.sqrt(2) * Erf.erfcInv(2 * conditions.errorBudget()));
    return -Math.expm1(-deviations * error) / deviations;
  }
}
