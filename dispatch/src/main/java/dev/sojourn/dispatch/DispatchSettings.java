package dev.sojourn.dispatch;

/**
 * One function's rules. Start from {@link #defaults()} and change what differs.
 *
 * @param concurrencyLimit requests that one pod may hold; 0 for no limit
 * @param timeout seconds from arrival to the end of the answer, or to the start of a stream
 * @param sloLatency seconds beyond which an answer misses the SLO
 * @param maxWaiting requests that may wait for a pod
 * @param maxWaitingBytes bytes that waiting requests may hold
 */
public record DispatchSettings(
    int concurrencyLimit, double timeout, double sloLatency, int maxWaiting, long maxWaitingBytes) {

  public DispatchSettings {
    if (concurrencyLimit < 0 || maxWaiting < 0 || maxWaitingBytes < 0) {
      throw new IllegalArgumentException("concurrency and queue limits must not be negative");
    }
    if (!(timeout > 0 && sloLatency > 0)) {
      throw new IllegalArgumentException("the timeout and the SLO's latency must be positive");
    }
  }

  /** No concurrency limit, no SLO, a timeout of 30 s, and a queue of 10,000 requests or 32 MiB. */
  public static DispatchSettings defaults() {
    return new DispatchSettings(0, 30, Double.POSITIVE_INFINITY, 10_000, 32L << 20);
  }

  public DispatchSettings withConcurrencyLimit(int limit) {
    return new DispatchSettings(limit, timeout, sloLatency, maxWaiting, maxWaitingBytes);
  }

  public DispatchSettings withTimeout(double seconds) {
    return new DispatchSettings(concurrencyLimit, seconds, sloLatency, maxWaiting, maxWaitingBytes);
  }

  public DispatchSettings withSloLatency(double seconds) {
    return new DispatchSettings(concurrencyLimit, timeout, seconds, maxWaiting, maxWaitingBytes);
  }

  public DispatchSettings withQueue(int requests, long bytes) {
    return new DispatchSettings(concurrencyLimit, timeout, sloLatency, requests, bytes);
  }
}
