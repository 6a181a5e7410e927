package dev.sojourn.reports;

import java.util.ArrayList;
import java.util.List;

/**
 * Durations in seconds, in buckets at most 6.25% wide, from 15 µs to 18 hours. Unlike an
 * HdrHistogram it is a plain value, short as JSON and cheap to make for each function each second.
 *
 * @param firstBucket the bucket that the first count belongs to
 * @param sum exact, as is {@code sumOfSquares}
 */
public record Histogram(int firstBucket, List<Long> counts, double sum, double sumOfSquares) {
  public static final Histogram EMPTY = new Histogram(0, List.of(), 0, 0);

  static final int BUCKETS = 32 * 16;

  // A bucket is a double's exponent and the first four bits of its fraction.
  private static final int DROPPED_BITS = 48;
  private static final long LOWEST = Double.doubleToLongBits(0x1p-16) >> DROPPED_BITS;

  public Histogram {
    counts = List.copyOf(counts);
  }

  public static Histogram of(double... seconds) {
    HistogramRecorder recorder = new HistogramRecorder();
    for (double value : seconds) {
      recorder.add(value);
    }
    return recorder.drain();
  }

  static int bucketOf(double seconds) {
    long bucket = (Double.doubleToRawLongBits(seconds) >> DROPPED_BITS) - LOWEST;
    return (int) Math.max(0, Math.min(BUCKETS - 1, bucket));
  }

  /** The least duration in a bucket, which is also where the bucket before it ends. */
  public static double lowerBound(int bucket) {
    return Double.longBitsToDouble((bucket + LOWEST) << DROPPED_BITS);
  }

  public long count() {
    long total = 0;
    for (long count : counts) {
      total += count;
    }
    return total;
  }

  /** NaN when empty. */
  public double mean() {
    return sum / count();
  }

  /** Standard deviation over mean; NaN when empty. */
  public double cv() {
    return Math.sqrt(Math.max(0, sumOfSquares * count() / (sum * sum) - 1));
  }

  /** The duration that this share (0 to 1) of the samples stays within; NaN when empty. */
  public double quantile(double share) {
    double rank = share * count();
    for (int i = 0; i < counts.size(); i++) {
      long count = counts.get(i);
      if (count > 0 && rank <= count) {
        double lower = lowerBound(firstBucket + i);
        return lower + (lowerBound(firstBucket + i + 1) - lower) * rank / count;
      }
      rank -= count;
    }
    return Double.NaN;
  }

  Histogram merge(Histogram other) {
    if (counts.isEmpty() || other.counts.isEmpty()) {
      return counts.isEmpty() ? other : this;
    }
    int first = Math.min(firstBucket, other.firstBucket);
    int end = Math.max(firstBucket + counts.size(), other.firstBucket + other.counts.size());
    List<Long> merged = new ArrayList<>(end - first);
    for (int bucket = first; bucket < end; bucket++) {
      merged.add(countIn(bucket) + other.countIn(bucket));
    }
    return new Histogram(first, merged, sum + other.sum, sumOfSquares + other.sumOfSquares);
  }

  private long countIn(int bucket) {
    int index = bucket - firstBucket;
    return index >= 0 && index < counts.size() ? counts.get(index) : 0;
  }
}
