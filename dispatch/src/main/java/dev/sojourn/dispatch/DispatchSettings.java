package dev.sojourn.dispatch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One function's rules. Start from {@link #defaults()} and change what differs.
 *
 * @param concurrencyLimit requests that one pod may hold; 0 for no limit
 * @param timeout seconds from arrival to the end of the answer, or to the start of a stream
 * @param sloLatency seconds beyond which an answer misses the SLO
 * @param maxWaiting requests that may wait for a pod
 * @param maxWaitingBytes bytes that waiting requests may hold
 * @param perRequestMaxPods 0 unless the function scales per request
 * @param rateLimits a request must pass every one
 */
public record DispatchSettings(
    int concurrencyLimit,
    double timeout,
    double sloLatency,
    int maxWaiting,
    long maxWaitingBytes,
    @Nullable BatchSettings batching,
    int perRequestMaxPods,
    List<TokenBucket> rateLimits,
    boolean zoneAffinity) {

  public DispatchSettings {
    if (concurrencyLimit < 0 || maxWaiting < 0 || maxWaitingBytes < 0 || perRequestMaxPods < 0) {
      throw new IllegalArgumentException("concurrency, queue and pod limits must not be negative");
    }
    if (!(timeout > 0 && sloLatency > 0)) {
      throw new IllegalArgumentException("the timeout and the SLO's latency must be positive");
    }
    rateLimits = List.copyOf(rateLimits);
  }

  /** No concurrency limit, no SLO, a timeout of 30 s, and a queue of 10,000 requests or 32 MiB. */
  public static DispatchSettings defaults() {
    return new DispatchSettings(
        0, 30, Double.POSITIVE_INFINITY, 10_000, 32L << 20, null, 0, List.of(), false);
  }

  public DispatchSettings withConcurrencyLimit(int limit) {
    return new DispatchSettings(
        limit,
        timeout,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        batching,
        perRequestMaxPods,
        rateLimits,
        zoneAffinity);
  }

  public DispatchSettings withTimeout(double seconds) {
    return new DispatchSettings(
        concurrencyLimit,
        seconds,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        batching,
        perRequestMaxPods,
        rateLimits,
        zoneAffinity);
  }

  public DispatchSettings withSloLatency(double seconds) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        seconds,
        maxWaiting,
        maxWaitingBytes,
        batching,
        perRequestMaxPods,
        rateLimits,
        zoneAffinity);
  }

  public DispatchSettings withQueue(int requests, long bytes) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        sloLatency,
        requests,
        bytes,
        batching,
        perRequestMaxPods,
        rateLimits,
        zoneAffinity);
  }

  /** Merges what comes through {@link Dispatcher#arriveBatchable}, within the SLO. */
  public DispatchSettings withBatching(int maxRows, double sloQuantile) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        new BatchSettings(maxRows, sloQuantile),
        perRequestMaxPods,
        rateLimits,
        zoneAffinity);
  }

  /**
   * Fills the newest pod first, so that spare ones grow idle, and refuses a request that even this
   * many pods would have no slot for. An unset concurrency limit counts as 1.
   */
  public DispatchSettings withPerRequest(int maxPods) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        batching,
        maxPods,
        rateLimits,
        zoneAffinity);
  }

  public DispatchSettings withRateLimits(List<TokenBucket> buckets) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        batching,
        perRequestMaxPods,
        buckets,
        zoneAffinity);
  }

  /**
   * Sends a request to its own zone until that is full. Of no effect without a concurrency limit,
   * or when scaling per request.
   */
  public DispatchSettings withZoneAffinity(boolean wanted) {
    return new DispatchSettings(
        concurrencyLimit,
        timeout,
        sloLatency,
        maxWaiting,
        maxWaitingBytes,
        batching,
        perRequestMaxPods,
        rateLimits,
        wanted);
  }

  boolean prefersZones() {
    return zoneAffinity && concurrencyLimit > 0 && !perRequest();
  }

  boolean perRequest() {
    return perRequestMaxPods > 0;
  }

  int slotsPerPod() {
    if (concurrencyLimit > 0) {
      return concurrencyLimit;
    }
    return perRequest() ? 1 : Integer.MAX_VALUE;
  }
}
