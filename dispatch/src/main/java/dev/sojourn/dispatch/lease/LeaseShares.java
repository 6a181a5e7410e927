package dev.sojourn.dispatch.lease;

import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.limits.TokenBucket;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * Divides a function's slots and rate limits among gateways, in proportion to their callers.
 *
 * <p>Several small queues carry less than one large one, as a slot can be idle at one gateway while
 * a request waits at another. So no gateway gets less than a least part, and the home keeps one
 * too. {@code benchmarks/run leases} simulates the loss, which these sizes keep to 6%.
 */
final class LeaseShares {
  private static final int LEAST_SLOTS = 16;
  private static final int LEAST_TOKENS = 16;

  /**
   * Fewer slots will do where the SLO leaves time to wait, being this many times the mean latency.
   */
  private static final double LOOSE_SLO = 10;

  private static final int LEAST_SLOTS_WITH_LOOSE_SLO = 4;

  /** Stands for the slots of a pod that has no limit. */
  private static final int MOST_SLOTS_PER_POD = 1000;

  /** Shares are rounded to this, so that steady traffic gives steady leases. */
  private static final double STEP = 0.05;

  /** A lease starts with no tokens and its rest is dropped, which a slower bucket would feel. */
  private static final double LONGEST_REFILL_SECONDS = 10;

  /** Stream slots are not leased, so at most this share of the ordinary ones may hold streams. */
  private static final double MOST_STREAMS = 0.1;

  private LeaseShares() {}

  /**
   * Gives a lease by gateway; none if the function is too small to divide.
   *
   * @param weights by gateway other than the home, its share of all requests
   */
  static Map<String, Lease> divide(
      SortedMap<String, Double> weights,
      List<String> pods,
      int slotsPerPod,
      DispatchSettings settings,
      double latency,
      double streams) {
    List<TokenBucket> buckets = settings.rateLimits();
    boolean loose = settings.sloLatency() >= LOOSE_SLO * latency;
    int perPod = Math.min(slotsPerPod, MOST_SLOTS_PER_POD);
    double slots = (double) perPod * pods.size();
    double least = Math.max(STEP, (loose ? LEAST_SLOTS_WITH_LOOSE_SLO : LEAST_SLOTS) / slots);
    for (TokenBucket bucket : buckets) {
      boolean slow = bucket.burst() > LONGEST_REFILL_SECONDS * bucket.rate();
      least = Math.max(least, slow ? 1 : (double) LEAST_TOKENS / bucket.burst());
    }
    var leases = new HashMap<String, Lease>();
    int[] free = new int[pods.size()];
    Arrays.fill(free, perPod);
    double spare = streams > MOST_STREAMS * slots ? 0 : 1 - least;
    for (Map.Entry<String, Double> weight : weights.entrySet()) {
      if (spare >= least) {
        double share =
            Math.min(spare, Math.max(least, STEP * (double) Math.round(weight.getValue() / STEP)));
        spare -= share;
        int rate = buckets.isEmpty() ? 0 : (int) (share * Lease.WHOLE_RATE);
        leases.put(weight.getKey(), new Lease(take(share * perPod, pods, free), rate));
      }
    }
    return leases;
  }

  /**
   * Takes as much of every pod, carrying fractions over: half of each pod with one slot is every
   * other pod.
   */
  private static Map<String, Integer> take(double ofEachPod, List<String> pods, int[] free) {
    var slots = new HashMap<String, Integer>();
    double owed = 1e-6;
    for (int i = 0; i < free.length; i++) {
      owed += ofEachPod;
      int count = Math.min(free[i], (int) owed);
      if (count > 0) {
        slots.put(pods.get(i), count);
        free[i] -= count;
        owed -= count;
      }
    }
    return slots;
  }
}
