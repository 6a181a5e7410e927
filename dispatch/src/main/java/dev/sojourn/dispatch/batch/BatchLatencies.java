package dev.sojourn.dispatch.batch;

import java.util.stream.Stream;

/**
 * Sliding windows of latency by batch size (Mahmoudi's thesis, section 6.2.2). Sizes within a power
 * of two share a window, so that windows fill, and a line fitted to the work bridges the rest.
 */
final class BatchLatencies {
  /** Seconds. */
  private static final double WINDOW = 60;

  private final SizeWindow[] windows =
      Stream.generate(SizeWindow::new).limit(Integer.SIZE).toArray(SizeWindow[]::new);
  private final double quantile;
  private double workPerRow;
  private double meanWork;

  BatchLatencies(double quantile) {
    this.quantile = quantile;
  }

  /**
   * Adds a batch. Old ones expire only now, so that a quiet spell forgets nothing.
   *
   * @param latency from when it asked for a pod to its answer
   * @param work its share of the pod's time
   */
  void add(int rows, double latency, double work, double now) {
    for (SizeWindow window : windows) {
      window.dropBefore(now - WINDOW);
    }
    windows[indexOf(rows)].add(rows, latency, work, now);
    fit();
  }

  /** The latency's quantile for a batch of this size; NaN before any batch has been answered. */
  double latency(int rows) {
    int wanted = indexOf(rows);
    for (int distance = 0; distance < windows.length; distance++) {
      int index = filled(wanted - distance) ? wanted - distance : wanted + distance;
      if (filled(index)) {
        SizeWindow nearest = windows[index];
        return nearest.latency(quantile) + workPerRow * Math.max(0, rows - nearest.meanRows());
      }
    }
    return Double.NaN;
  }

  /** Seconds of a pod's time that one more row costs; 0 until two sizes have been seen. */
  double workPerRow() {
    return workPerRow;
  }

  /** Seconds of a pod's time that a batch has cost of late. */
  double meanWork() {
    return meanWork;
  }

  private void fit() {
    double count = 0;
    double rows = 0;
    double work = 0;
    for (SizeWindow window : windows) {
      if (window.count() > 0) {
        count += window.count();
        rows += window.count() * window.meanRows();
        work += window.count() * window.meanWork();
      }
    }
    meanWork = work / count;
    double variance = 0;
    double covariance = 0;
    for (SizeWindow window : windows) {
      if (window.count() > 0) {
        double offset = window.meanRows() - rows / count;
        variance += window.count() * offset * offset;
        covariance += window.count() * offset * (window.meanWork() - meanWork);
      }
    }
    // Two sizes one row apart give at least 0.5; less is rounding.
    workPerRow = variance < 0.25 ? 0 : Math.max(0, covariance / variance);
  }

  private boolean filled(int index) {
    return index >= 0 && index < windows.length && windows[index].count() > 0;
  }

  private static int indexOf(int rows) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(rows - 1);
  }
}
