package dev.sojourn.reports;

import java.util.List;

/** Fills a {@link Histogram} without allocating. */
public final class HistogramRecorder {
  private final long[] counts = new long[Histogram.BUCKETS];
  private int first = Histogram.BUCKETS;
  private int last = -1;
  private double sum;
  private double sumOfSquares;

  public void add(double seconds) {
    int bucket = Histogram.bucketOf(seconds);
    counts[bucket]++;
    first = Math.min(first, bucket);
    last = Math.max(last, bucket);
    sum += seconds;
    sumOfSquares += seconds * seconds;
  }

  /** Gives what was added since the last call, and starts afresh. */
  public Histogram drain() {
    if (last < 0) {
      return Histogram.EMPTY;
    }
    Long[] used = new Long[last - first + 1];
    for (int i = 0; i < used.length; i++) {
      used[i] = counts[first + i];
      counts[first + i] = 0;
    }
    Histogram histogram = new Histogram(first, List.of(used), sum, sumOfSquares);
    first = Histogram.BUCKETS;
    last = -1;
    sum = 0;
    sumOfSquares = 0;
    return histogram;
  }
}
