package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Slo;

/**
 * The long run at one target.
 *
 * @param meanReplicas ready pods
 * @param meanOrdered pods asked for; it exceeds the ready ones by those still starting
 * @param meanConcurrency for each ready pod
 * @param missRatio NaN without an SLO, or when only mean latencies are known
 */
record ReplicaPlan(
    double target,
    double meanReplicas,
    double meanOrdered,
    double meanConcurrency,
    double meanLatency,
    double missRatio) {
  static final ReplicaPlan NONE =
      new ReplicaPlan(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  boolean meets(Slo slo) {
    return Double.isNaN(missRatio)
        ? meanLatency <= slo.latency()
        : Double.isFinite(meanLatency) && missRatio <= 1 - slo.quantile();
  }
}
