package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.Arrivals;

/**
 * One report's arrivals as work.
 *
 * @param requests so many of the main class would be the same work; see {@link RequestMix}
 * @param arrivals as they were counted, which tells when they came
 * @param interval seconds
 */
public record Demand(double requests, Arrivals arrivals, double interval) {
  public static final Demand NONE = new Demand(0, Arrivals.NONE, 0);

  /** What each arrival counts for. */
  public double weight() {
    return arrivals.count() == 0 ? 1 : requests / (double) arrivals.count();
  }
}
