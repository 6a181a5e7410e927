package dev.sojourn.simulator.sharing;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.overbooking.TokenBucket;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The worst case for overbooked slots: tenants that have all sent at their full rate with a full
 * bucket, and then all spend their bursts at one moment.
 */
public record GreedyTenants(
    int tenants, TokenBucket bucket, Distribution serviceTime, double timeout) {
  /** The law of the requests in service at that moment. */
  public Distribution inService(int trials, RandomGenerator random) {
    double[] counts = new double[trials];
    Arrays.setAll(counts, trial -> count(random));
    return Distribution.empirical(counts);
  }

  private long count(RandomGenerator random) {
    long running = tenants * (long) bucket.burst();
    for (int tenant = 0; tenant < tenants; tenant++) {
      for (int earlier = 1; earlier < timeout * bucket.rate(); earlier++) {
        running += serviceTime.sample(random) > earlier / bucket.rate() ? 1 : 0;
      }
    }
    return running;
  }
}
