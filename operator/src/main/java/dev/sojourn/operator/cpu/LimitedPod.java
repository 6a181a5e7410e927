package dev.sojourn.operator.cpu;

import dev.sojourn.crds.Slo;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.internal.Bisection;
import java.util.function.IntPredicate;

/** One pod at one request rate, and how it fares under each CPU limit. Limits are in cores. */
record LimitedPod(RequestCost cost, CpuBudget budget, Slo slo) {
  /** Seconds; the kubelet's default. */
  static final double PERIOD = 0.1;

  /** Limits are advised in hundredths of a core. */
  private static final int STEPS = 100;

  static LimitedPod at(double rate, RequestCost cost, Slo slo) {
    return new LimitedPod(cost, new CpuBudget(rate, cost.cpuTime(), PERIOD), slo);
  }

  boolean holdsTheSlo(double limit) {
    return budget.isStable(limit) && latency(limit) <= slo.latencySeconds();
  }

  /** Seconds, at the SLO's percentile. */
  double latency(double limit) {
    return cost.latency(budget.responseTime(limit), slo.quantile());
  }

  /** The least limit that holds the SLO, from the floor up. A whole core if no less does. */
  double leastLimit(double floor) {
    int least = Math.max(1, (int) Math.round(floor * STEPS));
    IntPredicate enough = steps -> holdsTheSlo((double) steps / STEPS);
    int found = enough.test(least) ? least : Bisection.leastInteger(least, STEPS, enough);
    return (double) found / STEPS;
  }
}
