package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.BatchLoad;

/**
 * A batch's time as a straight line in its size. Batches grow by themselves when pods are busy, so
 * a pod's capacity is that at the size they can grow to, not at today's.
 */
final class BatchLearner {
  /** Batches. */
  private static final double MEMORY = 2000;

  /** The line is trusted up to this multiple of the mean size. */
  private static final double REACH = 3;

  /** The share of the latency goal for one batch. It also waits to fill, and for the one before. */
  private static final double SERVICE_SHARE = 0.4;

  /**
   * Until sizes have varied, time is taken to be proportional to size, which promises no gain. That
   * counts as this much squared deviation of the size.
   */
  private static final double PRIOR_SPREAD = 5;

  /** A batch that is slow at any size may still take this share longer, if the goal leaves room. */
  private static final double CHEAP_GROWTH = 0.2;

  /** A pod at full stretch: batches of {@code size} requests, each served as one. */
  record Grown(double size, ServiceModel service) {}

  private final FadingMean size = new FadingMean();
  private final FadingMean sizeSquared = new FadingMean();
  private final FadingMean time = new FadingMean();
  private final FadingMean sizeTimesTime = new FadingMean();
  private final FadingMean rows = new FadingMean();
  private int mostRows;

  void observe(BatchLoad load) {
    mostRows = Math.max(mostRows, load.sizeLimit());
    double count = (double) load.batches();
    fade(Math.exp(-count / MEMORY));
    size.add((double) load.requests(), count);
    sizeSquared.add((double) load.requestsSquared(), count);
    time.add(load.seconds(), count);
    sizeTimesTime.add(load.requestSeconds(), count);
    rows.add((double) load.rows(), count);
  }

  void forget() {
    fade(0);
    mostRows = 0;
  }

  /** Takes the model of today's batches. Without batching it is returned as it is. */
  Grown grow(ServiceModel today, double latencyGoal) {
    double meanSize = size.meanOr(1);
    double meanTime = time.meanOr(0);
    if (meanTime <= 0) {
      return new Grown(1, today);
    }
    double spread = size.weight() * (sizeSquared.meanOr(1) - meanSize * meanSize);
    double together = size.weight() * (sizeTimesTime.meanOr(0) / meanTime - meanSize);
    // What one more request adds, as a share of today's time.
    double slope = (together + PRIOR_SPREAD / meanSize) / (spread + PRIOR_SPREAD);
    slope = Math.max(1e-6, Math.min(1 / meanSize, slope));
    double slack = latencyGoal / today.leastLatency();
    double longer = Math.max(SERVICE_SHARE * slack - 1, Math.min(CHEAP_GROWTH, (slack - 1) / 2));
    double affordable = meanSize + longer / slope;
    double allowed = mostRows * meanSize / Math.max(1, rows.meanOr(1));
    double grown = Math.max(meanSize, Math.min(affordable, Math.min(allowed, REACH * meanSize)));
    return new Grown(grown, today.slowedBy(1 + slope * (grown - meanSize)));
  }

  private void fade(double keep) {
    size.fade(keep);
    sizeSquared.fade(keep);
    time.fade(keep);
    sizeTimesTime.fade(keep);
    rows.fade(keep);
  }
}
