package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.internal.Require;
import java.util.List;

/** The burstiness curve of requests that must pass every one of the buckets. */
public record Envelope(List<TokenBucket> buckets) {
  public Envelope {
    buckets = List.copyOf(buckets);
    Require.that(!buckets.isEmpty(), "an envelope needs at least one bucket");
  }

  public static Envelope of(TokenBucket... buckets) {
    return new Envelope(List.of(buckets));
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
