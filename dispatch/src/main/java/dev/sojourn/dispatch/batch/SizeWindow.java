package dev.sojourn.dispatch.batch;

import java.util.ArrayDeque;
import java.util.Deque;

/** The latest batches of about one size. */
final class SizeWindow {
  private static final int MAX_SAMPLES = 200;

  private record Sample(double at, int rows, double latency, double work) {}

  private final Deque<Sample> samples = new ArrayDeque<>();
  private double rows;
  private double work;
  private double latency = Double.NaN;

  void add(int batchRows, double batchLatency, double batchWork, double now) {
    if (samples.size() == MAX_SAMPLES) {
      dropOldest();
    }
    samples.add(new Sample(now, batchRows, batchLatency, batchWork));
    rows += batchRows;
    work += batchWork;
    latency = Double.NaN;
  }

  void dropBefore(double time) {
    while (!samples.isEmpty() && samples.getFirst().at < time) {
      dropOldest();
    }
  }

  private void dropOldest() {
    Sample oldest = samples.removeFirst();
    rows -= oldest.rows;
    work -= oldest.work;
    latency = Double.NaN;
  }

  int count() {
    return samples.size();
  }

  double meanRows() {
    return rows / count();
  }

  double meanWork() {
    return work / count();
  }

  /** The k-th of n samples bounds the next with probability k/(n+1), hence the rank. */
  double latency(double quantile) {
    if (Double.isNaN(latency)) {
      double[] sorted = samples.stream().mapToDouble(Sample::latency).sorted().toArray();
      int rank = (int) Math.ceil(quantile * (sorted.length + 1));
      latency = sorted[Math.min(rank, sorted.length) - 1];
    }
    return latency;
  }
}
