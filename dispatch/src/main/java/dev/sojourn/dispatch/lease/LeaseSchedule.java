package dev.sojourn.dispatch.lease;

/**
 * Decides when a function is leased: while it is busy, meets its SLO and has not changed.
 *
 * <p>A gateway that shares a pod sees only a part of its load, and so cannot tell how the pod slows
 * down with load or where its limit is. The autoscaler is therefore taught only by seconds without
 * leases, and there is one after every {@link #SECONDS}. At 200 requests/s that is 13 timed
 * requests a second, and with two gateways it relays 3% of all. A function that gets slower, or
 * misses its SLO, goes back to its one queue at once, which also orders an overload best.
 */
final class LeaseSchedule {
  /** Requests a second. Below it, relaying half of them costs under 0.5% of a core. */
  static final double BUSY = 200;

  static final double SECONDS = 15;

  /**
   * The mean latency has changed if it is off by this share of itself, and this share of the SLO.
   */
  private static final double CHANGE = 0.25;

  private static final double CHANGE_OF_SLO = 0.05;

  private double since = Double.NaN;
  private double latency;

  /**
   * Takes the traffic of all gateways, and says whether to lease from now on.
   *
   * @param exact whether the home had its pods to itself in this interval
   */
  boolean review(Traffic all, boolean exact, double sloLatency, double errorBudget, double now) {
    boolean running = !Double.isNaN(since);
    // Half the rate keeps a lease, so that a function near the threshold does not go back and
    // forth.
    boolean fit =
        all.entered() >= (running ? BUSY / 2 : BUSY)
            && (double) all.missed() <= errorBudget * (double) all.judged();
    if (!running && fit && exact) {
      since = now;
      latency = all.latency();
    } else if (running) {
      boolean changed =
          Math.abs(all.latency() - latency)
              > Math.max(CHANGE * latency, CHANGE_OF_SLO * sloLatency);
      // Reports come about a second apart, not exactly.
      if (!fit || changed || now - since > SECONDS - 0.5) {
        stop();
      }
    }
    return !Double.isNaN(since);
  }

  /** The mean latency in the last second without leases. */
  double latency() {
    return latency;
  }

  void stop() {
    since = Double.NaN;
  }
}
