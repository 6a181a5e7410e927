package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The burstiness curve of requests that must pass every one of the buckets. */
public record Envelope(List<TokenBucket> buckets) {
  public Envelope {
    buckets = List.copyOf(buckets);
    Require.that(!buckets.isEmpty(), "an envelope needs at least one bucket");
  }

  public static Envelope of(TokenBucket... buckets) {
    return new Envelope(List.of(buckets));
  }

  /**
   * The envelope that real arrivals kept to (the paper's section 4.1): for each of several rates
   * above their mean, the burst that a bucket of that rate lacked at most a share of the time.
   *
   * @param counts the arrivals in consecutive intervals; those of one interval count as
   *     simultaneous
   * @param interval in seconds
   */
  public static Envelope observed(double[] counts, double interval, double share) {
    Require.positive("the interval", interval);
    Require.probability("the share of the time", share);
    double total = Arrays.stream(counts).map(count -> Require.nonNegative("a count", count)).sum();
    if (total == 0) {
      return of(new TokenBucket(0, 0));
    }
    double meanRate = total / counts.length / interval;
    return new Envelope(
        DoubleStream.of(1.1, 1.25, 1.5, 2, 3, 5, 10, 30, 100)
            .map(factor -> factor * meanRate)
            .mapToObj(rate -> new TokenBucket(burst(counts, rate * interval, share), rate))
            .toList());
  }

  /** A quantile of the length of a virtual queue that drains at the bucket's rate. */
  private static double burst(double[] counts, double drained, double share) {
    double[] lengths = new double[counts.length];
    double length = 0;
    for (int i = 0; i < counts.length; i++) {
      length = Math.max(0, length - drained) + counts[i];
      lengths[i] = length;
    }
    return Distribution.empirical(lengths).quantile(1 - share);
  }

  /** The most requests in any interval of this length. */
  public double requestsIn(double seconds) {
    double most = Double.POSITIVE_INFINITY;
    for (TokenBucket bucket : buckets) {
      most = Math.min(most, bucket.burst() + bucket.rate() * seconds);
    }
    return most;
  }
}
