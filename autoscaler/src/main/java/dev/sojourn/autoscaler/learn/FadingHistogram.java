package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.Histogram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The sum of reported histograms, in which old samples fade. */
final class FadingHistogram {
  /** A histogram counts in whole numbers, so a sample is written as this many. */
  private static final double UNITS = 1024;

  private double[] counts = {};
  private int first = Integer.MAX_VALUE;
  private double count;
  private double sum;
  private double sumOfSquares;

  /** Multiplies what is known by {@code keep}, from 0 to 1. */
  void fade(double keep) {
    for (int bucket = first; bucket < counts.length; bucket++) {
      counts[bucket] = counts[bucket] * UNITS < 0.5 ? 0 : counts[bucket] * keep;
    }
    count *= keep;
    sum *= keep;
    sumOfSquares *= keep;
  }

  void add(Histogram samples) {
    List<Long> more = samples.counts();
    if (more.isEmpty()) {
      return;
    }
    first = Math.min(first, samples.firstBucket());
    if (counts.length < samples.firstBucket() + more.size()) {
      counts = Arrays.copyOf(counts, samples.firstBucket() + more.size());
    }
    for (int i = 0; i < more.size(); i++) {
      counts[samples.firstBucket() + i] += more.get(i);
      count += more.get(i);
    }
    sum += samples.sum();
    sumOfSquares += samples.sumOfSquares();
  }

  double count() {
    return count;
  }

  /** NaN when empty. */
  double mean() {
    return sum / count;
  }

  Histogram snapshot() {
    List<Long> whole = new ArrayList<>();
    for (int bucket = first; bucket < counts.length; bucket++) {
      whole.add(Math.round(counts[bucket] * UNITS));
    }
    return whole.isEmpty()
        ? Histogram.EMPTY
        : new Histogram(first, whole, sum * UNITS, sumOfSquares * UNITS);
  }
}
