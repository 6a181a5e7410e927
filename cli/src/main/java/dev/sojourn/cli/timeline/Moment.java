package dev.sojourn.cli.timeline;

import org.jspecify.annotations.Nullable;

/**
 * A function's state at one time. Times are in seconds, and latencies at the SLO's percentile.
 *
 * @param replicas the pods ordered
 */
public record Moment(
    double time,
    double rate,
    int replicas,
    int readyReplicas,
    @Nullable Double observedLatency,
    @Nullable Double predictedLatency,
    String reason) {

  /** The last requests' latency says nothing about a function that has gone to zero. */
  public Moment {
    observedLatency = replicas == 0 ? null : observedLatency;
  }
}
