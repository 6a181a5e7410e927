package dev.sojourn.autoscaler;

import org.jspecify.annotations.Nullable;

/**
 * What the user asks of one function's autoscaler. Times are in seconds.
 *
 * @param sloQuantile the share of requests that must end within {@code sloLatency}, such as 0.95
 * @param concurrency the most requests that a pod may hold; null to have it learned
 * @param keepWarm how long an idle pod outlives its last request
 * @param autoKeepWarm whether {@code keepWarm} is only the first guess at a learned time
 */
public record ScalingSettings(
    double sloLatency,
    double sloQuantile,
    ScalingMode mode,
    int minReplicas,
    int maxReplicas,
    @Nullable Integer concurrency,
    double keepWarm,
    boolean autoKeepWarm) {

  public ScalingSettings {
    Check.positive("the SLO's latency", sloLatency);
    Check.that(
        sloQuantile > 0 && sloQuantile < 1, "the SLO's quantile", "between 0 and 1", sloQuantile);
    Check.atLeast(1, "maxReplicas", maxReplicas);
    Check.that(
        minReplicas >= 0 && minReplicas <= maxReplicas,
        "minReplicas",
        "from 0 to maxReplicas",
        minReplicas);
    if (concurrency != null) {
      Check.atLeast(1, "concurrency", concurrency);
    }
    Check.atLeast(0, "keepWarm", keepWarm);
  }

  /** Model mode, 0 to 100 pods, a learned concurrency limit, and ten minutes of keep-warm. */
  public static ScalingSettings forSlo(double latency, double quantile) {
    return new ScalingSettings(
        latency, quantile, new ScalingMode.Model(), 0, 100, null, 600, false);
  }

  public ScalingSettings withMode(ScalingMode newMode) {
    return new ScalingSettings(
        sloLatency,
        sloQuantile,
        newMode,
        minReplicas,
        maxReplicas,
        concurrency,
        keepWarm,
        autoKeepWarm);
  }

  public ScalingSettings withReplicas(int min, int max) {
    return new ScalingSettings(
        sloLatency, sloQuantile, mode, min, max, concurrency, keepWarm, autoKeepWarm);
  }

  public ScalingSettings withConcurrency(int limit) {
    return new ScalingSettings(
        sloLatency, sloQuantile, mode, minReplicas, maxReplicas, limit, keepWarm, autoKeepWarm);
  }

  public ScalingSettings withKeepWarm(double seconds) {
    return new ScalingSettings(
        sloLatency, sloQuantile, mode, minReplicas, maxReplicas, concurrency, seconds, false);
  }

  /** Keeps idle pods for the least time that holds cold starts within the error budget. */
  public ScalingSettings withAutoKeepWarm() {
    return new ScalingSettings(
        sloLatency, sloQuantile, mode, minReplicas, maxReplicas, concurrency, keepWarm, true);
  }

  int concurrencyOr(int fallback) {
    return concurrency == null ? fallback : concurrency;
  }

  int bound(int replicas) {
    return Math.max(minReplicas, Math.min(maxReplicas, replicas));
  }

  /** The share of requests that may miss the SLO. */
  double errorBudget() {
    return 1 - sloQuantile;
  }
}
