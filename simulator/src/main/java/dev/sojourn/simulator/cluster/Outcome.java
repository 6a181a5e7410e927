package dev.sojourn.simulator.cluster;

import java.util.List;

/**
 * What one run measured after its warm-up. Times are in seconds.
 *
 * @param timeline at most a thousand equal steps, the warm-up included
 */
public record Outcome(Score score, Requests requests, Pods pods, List<Step> timeline) {
  /**
   * The callers' side. The latencies are those of the requests that a pod answered without failing,
   * and for an event stream end at its first byte.
   *
   * @param failureRatio the share that was refused, failed or timed out
   * @param coldStartProbability the share served by a pod that was not ready when they arrived
   */
  public record Requests(
      long count,
      double failureRatio,
      double coldStartProbability,
      double meanBatchSize,
      double meanLatency,
      double p50,
      double p95,
      double p99) {}

  /**
   * The platform's side.
   *
   * @param meanBusy pods that hold a request, on average
   * @param meanLifespan of the pods that were removed, from order to removal; 0 if none was
   * @param timeShares the share of the time with no pod, with one, with two and so on
   */
  public record Pods(
      double podSeconds,
      double meanBusy,
      long started,
      double meanLifespan,
      List<Double> timeShares) {}

  /** A step that ends at {@code time}: its rate and miss ratio, and the pods at its end. */
  public record Step(double time, double rate, double missRatio, int ordered, int ready) {}
}
