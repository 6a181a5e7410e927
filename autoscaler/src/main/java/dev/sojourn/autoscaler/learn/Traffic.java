package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import org.jspecify.annotations.Nullable;

/** What the gateways have lately reported, and whether that is all of it. */
public final class Traffic {
  /** Reports come each second, so after this many seconds some are missing. */
  private static final double PATIENCE = 5;

  private static final double RATE_MEMORY = 3;
  private static final double LATENCY_MEMORY = 8;

  private final FadingMean rate = new FadingMean();
  private final FadingHistogram latency = new FadingHistogram();
  private double reportedAt = Double.NEGATIVE_INFINITY;
  private double incompleteAt = Double.NEGATIVE_INFINITY;
  private double activeAt = Double.NEGATIVE_INFINITY;
  private double quietSince;

  public Traffic(double now) {
    quietSince = now;
  }

  public void observe(LoadReport report, double now) {
    if (silent(now - report.interval())) {
      // Nobody knows what came during the gap, so it does not count as idle time.
      quietSince = Math.max(quietSince, now - report.interval());
    }
    if (report.active()) {
      activeAt = now;
      quietSince = now;
    }
    reportedAt = now;
    observe(report.arrivals().count(), report.outcomes(), report.interval());
  }

  /** Follows only the rate and the latency. */
  public void observe(long arrivals, Outcomes outcomes, double interval) {
    rate.fade(Math.exp(-interval / RATE_MEMORY));
    rate.add((double) arrivals, interval);
    latency.fade(Math.exp(-interval / LATENCY_MEMORY));
    latency.add(outcomes.latency());
  }

  public void markIncomplete(double now) {
    incompleteAt = now;
    quietSince = now;
  }

  public boolean silent(double now) {
    return now - reportedAt > PATIENCE;
  }

  public boolean incomplete(double now) {
    return now - incompleteAt <= PATIENCE;
  }

  /** Whether the latest report had a request in it. */
  public boolean active() {
    return activeAt >= reportedAt;
  }

  /** Seconds for which reports have shown no request. */
  public double quietFor() {
    return Math.max(0, reportedAt - quietSince);
  }

  /** Seconds of reports since the last request; infinite if there has been none. */
  public double sinceLastRequest() {
    return reportedAt - activeAt;
  }

  public double rate() {
    double mean = rate.meanOr(0) * Math.min(1, rate.weight());
    return mean < 0.005 ? 0 : mean;
  }

  public @Nullable Double latency(double quantile) {
    double value = latency.count() < 0.05 ? Double.NaN : latency.snapshot().quantile(quantile);
    return Double.isNaN(value) ? null : value;
  }
}
