package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * Step 3, forecast: the arrival rate by exponential smoothing, with or without Brown's linear
 * trend. A young series is not padded with zeros.
 */
final class Forecaster {
  private final double averagingTime;
  private final boolean trend;
  private final FadingMean smoothed = new FadingMean();
  private final FadingMean smoothedTwice = new FadingMean();
  private double rate;

  Forecaster(double averagingTime, boolean trend) {
    this.averagingTime = averagingTime;
    this.trend = trend;
  }

  /**
   * Takes an interval's arrivals.
   *
   * @param horizon seconds until a pod ordered now would be ready
   * @param serviceTime a request is a load for that long, so nothing shorter is averaged over
   */
  void observe(double arrivals, double interval, double horizon, double serviceTime) {
    double time = Math.max(averagingTime, 2 * serviceTime);
    double keep = Math.exp(-interval / time);
    smoothed.fade(keep);
    smoothed.add(arrivals, interval);
    double once = smoothed.meanOr(0) * Math.min(1, smoothed.weight() / Math.max(1, serviceTime));
    smoothedTwice.fade(keep);
    smoothedTwice.add(once * interval, interval);
    double lag = trend ? once - smoothedTwice.meanOr(once) : 0;
    // Pods go at once but come late, so only a rise is followed into the future.
    rate = Math.max(0, once + lag + Math.max(0, lag) * horizon / time);
  }

  /** Requests a second. */
  double rate() {
    return rate;
  }

  /** The rate less the standard error that Poisson arrivals alone would give it. */
  double sureRate() {
    return Math.max(0, rate - Math.sqrt(rate / Math.max(1, smoothed.weight())));
  }

  void forget() {
    smoothed.fade(0);
    smoothedTwice.fade(0);
    rate = 0;
  }
}
