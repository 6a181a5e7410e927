package dev.sojourn.simulator.peer;

import java.util.Arrays;

/**
 * Knative's ring of one-second buckets (pkg/autoscaler/aggregation). A young series is not padded
 * with zeros, gaps between writes are zeros, and trailing silence is left out.
 */
final class MetricWindow {
  private final double[] buckets;
  private int firstWrite;
  private int lastWrite = Integer.MIN_VALUE / 2;

  MetricWindow(int seconds) {
    buckets = new double[seconds];
  }

  void add(int second, double value) {
    if (isEmpty(second)) {
      Arrays.fill(buckets, 0);
      firstWrite = second;
    } else {
      for (int fresh = lastWrite + 1; fresh <= second; fresh++) {
        buckets[Math.floorMod(fresh, buckets.length)] = 0;
      }
    }
    buckets[Math.floorMod(second, buckets.length)] += value;
    lastWrite = second;
  }

  boolean isEmpty(int second) {
    return second - lastWrite >= buckets.length;
  }

  double average(int second) {
    if (isEmpty(second)) {
      return 0;
    }
    int count = Math.min(lastWrite - firstWrite + 1, buckets.length - (second - lastWrite));
    double sum = 0;
    for (int age = 0; age < count; age++) {
      sum += buckets[Math.floorMod(lastWrite - age, buckets.length)];
    }
    return Math.round(sum / count * 1e6) / 1e6;
  }
}
