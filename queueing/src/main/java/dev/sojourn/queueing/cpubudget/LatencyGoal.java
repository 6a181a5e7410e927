package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Require;

/**
 * The share {@code quantile} of the requests, such as 0.95, must end within {@code latency}
 * seconds.
 */
public record LatencyGoal(double latency, double quantile) {
  public LatencyGoal {
    Require.positive("the latency", latency);
    Require.that(quantile > 0 && quantile < 1, "the quantile must be above 0 and below 1");
  }

  public boolean isMetBy(Distribution responseTime) {
    return responseTime.quantile(quantile) <= latency;
  }
}
