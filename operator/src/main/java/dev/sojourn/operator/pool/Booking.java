package dev.sojourn.operator.pool;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.PoolClaim;
import dev.sojourn.queueing.overbooking.Demand;
import dev.sojourn.queueing.overbooking.Envelope;
import dev.sojourn.queueing.overbooking.Resources;
import dev.sojourn.queueing.overbooking.TokenBucket;
import java.util.List;
import java.util.stream.Stream;

/** A claim together with what is known of its function, as a demand on a pool. */
record Booking(PoolClaim claim, Usage usage, Amounts capacity) {
  /** A pod that needs a resource that the pool lacks counts as this many pools. */
  private static final double NEVER_FITS = 1000;

  /** As a share of the capacity, when the function sends all that it may. */
  Demand demand() {
    return inShares(pods(claim.rateLimits()));
  }

  /** The same when it also keeps to the envelope that was observed; none means that it was idle. */
  Demand demandWithin(List<PoolClaim.Bucket> observed) {
    List<PoolClaim.Bucket> seen =
        observed.isEmpty() ? List.of(new PoolClaim.Bucket(0, 0)) : observed;
    return inShares(pods(Stream.concat(claim.rateLimits().stream(), seen.stream()).toList()));
  }

  /** With its rate limits scaled, and another maximum. */
  Demand reduced(double rateFactor, int maxReplicas) {
    List<PoolClaim.Bucket> limits =
        claim.rateLimits().stream()
            .map(
                limit ->
                    new PoolClaim.Bucket(
                        Math.max(1, limit.burst() * rateFactor), limit.rate() * rateFactor))
            .toList();
    return inShares(pods(limits).atMost(maxReplicas));
  }

  /** The pods that hold requests, and those that do not: pods are not shared as slots are. */
  private Demand pods(List<PoolClaim.Bucket> limits) {
    if (limits.isEmpty()) {
      return Demand.constant(claim.maxReplicas());
    }
    var envelope =
        new Envelope(
            limits.stream().map(limit -> new TokenBucket(limit.burst(), limit.rate())).toList());
    return Demand.of(envelope, usage.serviceTime(claim), claim.timeoutSeconds())
        .sized(1.0 / claim.concurrency())
        .plus(Demand.constant(usage.sparePods(claim)))
        .atMost(claim.maxReplicas());
  }

  private Demand inShares(Demand pods) {
    return pods.sized(Math.min(NEVER_FITS, resources(claim.pod()).shareOf(resources(capacity))));
  }

  private static Resources resources(Amounts amounts) {
    return new Resources((double) amounts.millicores(), (double) amounts.bytes());
  }
}
