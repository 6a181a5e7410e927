package dev.sojourn.operator.pool;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.PoolClaim;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.overbooking.Envelope;
import dev.sojourn.reports.Arrivals;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What has lately been seen of one member: its service times, arrivals and spare pods. */
final class Usage {
  /** Seconds of traffic over which service times fade. */
  private static final double MEMORY = 600;

  /** The SLO counts as this many requests, so that a few quick ones prove little. */
  private static final double PRIOR_REQUESTS = 20;

  private static final int ARRIVAL_SLOTS = (int) Math.round(300 / Arrivals.SLOT);

  /** Weights by the upper end of their histogram bucket. */
  private final Map<Double, Double> serviceTimes = new HashMap<>();

  private final Deque<Integer> arrivals = new ArrayDeque<>();
  private double timeouts;
  private double inFlight;

  // The largest of this period and the last: a peak is remembered for one to two periods.
  private double spare;
  private double earlierSpare;
  private double periodAge;

  /** Resumes from the spare pods that a status remembers. */
  Usage(double sparePods) {
    earlierSpare = sparePods;
  }

  void observe(LoadReport report) {
    Histogram times = report.service().times();
    long timedOut = report.outcomes().refused().getOrDefault(Refusal.POD_TIMEOUT, 0L);
    // An idle function forgets nothing.
    double kept = times.count() + timedOut == 0 ? 1 : Math.exp(-report.interval() / MEMORY);
    serviceTimes.replaceAll((time, weight) -> kept * weight);
    timeouts = kept * timeouts + (double) timedOut;
    for (int i = 0; i < times.counts().size(); i++) {
      serviceTimes.merge(
          Histogram.lowerBound(times.firstBucket() + i + 1),
          times.counts().get(i).doubleValue(),
          Double::sum);
    }
    List<Integer> slots = report.arrivals().slots();
    arrivals.addAll(slots);
    for (int slot = slots.size();
        slot < Math.min(ARRIVAL_SLOTS, Math.round(report.interval() / Arrivals.SLOT));
        slot++) {
      arrivals.add(0);
    }
    while (arrivals.size() > ARRIVAL_SLOTS) {
      arrivals.removeFirst();
    }
    // The bound knows nothing of streams, so their pods count as spare.
    inFlight = report.occupancy().meanInFlight() - report.occupancy().meanStreams();
  }

  void observePods(int pods, PoolClaim claim, double seconds) {
    periodAge += seconds;
    if (periodAge > MEMORY) {
      earlierSpare = spare;
      spare = 0;
      periodAge = 0;
    }
    spare = Math.max(spare, pods - inFlight / claim.concurrency());
  }

  /** At least one, as a pod that is partly used is held whole. */
  double sparePods(PoolClaim claim) {
    return Math.max(Math.max(1, claim.minReplicas()), Math.max(spare, earlierSpare));
  }

  /** Until it is measured, the slowest law that keeps to the SLO of the slowest class. */
  Distribution serviceTime(PoolClaim claim) {
    Map<Double, Double> weights = new TreeMap<>(serviceTimes);
    weights.merge(
        requireNonNullElse(claim.slowestClassSeconds(), claim.sloSeconds()),
        PRIOR_REQUESTS * claim.sloQuantile(),
        Double::sum);
    weights.merge(
        claim.timeoutSeconds(), PRIOR_REQUESTS * (1 - claim.sloQuantile()) + timeouts, Double::sum);
    return Distribution.discrete(
        weights.keySet().stream().mapToDouble(time -> time).toArray(),
        weights.values().stream().mapToDouble(weight -> weight).toArray());
  }

  /** Empty while no request has been seen. */
  List<PoolClaim.Bucket> envelope(double risk) {
    double[] counts = arrivals.stream().mapToDouble(count -> count).toArray();
    return Envelope.observed(counts, Arrivals.SLOT, risk).buckets().stream()
        .filter(bucket -> bucket.rate() > 0)
        .map(
            bucket ->
                new PoolClaim.Bucket(
                    Figures.rounded(bucket.burst()), Figures.rounded(bucket.rate())))
        .toList();
  }
}
