package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;
import org.jspecify.annotations.Nullable;

/** Step 1, observe: what the gateways have lately reported, and whether that is all of it. */
final class Traffic {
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

  Traffic(double now) {
    quietSince = now;
  }

  void observe(LoadReport report, double now) {
    if (silent(now - report.interval())) {
      // Nobody knows what came during the gap, so it does not count as idle time.
      quietSince = Math.max(quietSince, now - report.interval());
    }
    if (report.active()) {
      activeAt = now;
      quietSince = now;
    }
    reportedAt = now;
    rate.fade(Math.exp(-report.interval() / RATE_MEMORY));
    rate.add((double) report.arrivals().count(), report.interval());
    latency.fade(Math.exp(-report.interval() / LATENCY_MEMORY));
    latency.add(report.outcomes().latency());
  }

  void markIncomplete(double now) {
    incompleteAt = now;
    quietSince = now;
  }

  boolean silent(double now) {
    return now - reportedAt > PATIENCE;
  }

  boolean incomplete(double now) {
    return now - incompleteAt <= PATIENCE;
  }

  /** Whether the latest report had a request in it. */
  boolean active() {
    return activeAt >= reportedAt;
  }

  /** Seconds for which reports have shown no request. */
  double quietFor() {
    return Math.max(0, reportedAt - quietSince);
  }

  /** Seconds of reports since the last request; infinite if there has been none. */
  double sinceLastRequest() {
    return reportedAt - activeAt;
  }

  double rate() {
    double mean = rate.meanOr(0) * Math.min(1, rate.weight());
    return mean < 0.005 ? 0 : mean;
  }

  @Nullable Double latency(double quantile) {
    double value = latency.count() < 0.05 ? Double.NaN : latency.snapshot().quantile(quantile);
    return Double.isNaN(value) ? null : value;
  }
}
