package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.LoadReport;

/**
 * The slots that streams and slow callers hold. Those that end within a few minutes come and go
 * with the requests, and are learned as a time for each. The rest are simply counted.
 */
final class Streams {
  /** Seconds. */
  private static final double MEMORY = 60;

  private final FadingMean time = new FadingMean();
  private final FadingMean rate = new FadingMean();
  private double open;

  void resume(double seconds) {
    time.add(seconds, 1);
  }

  void observe(LoadReport report, double served) {
    open = report.occupancy().meanStreams();
    rate.fade(Math.exp(-report.interval() / Math.max(1, seconds())));
    rate.add(served, report.interval());
    if (served > 0) {
      time.fade(Math.exp(-report.interval() / MEMORY));
    }
    time.add(report.service().streamSeconds(), served);
  }

  /** For each request, after its first byte. */
  double seconds() {
    return time.meanOr(0);
  }

  double open() {
    return open;
  }

  /** The open streams that the recent requests do not account for, by two standard deviations. */
  double lasting() {
    double passing = rate.meanOr(0) * seconds();
    return Math.max(0, open - passing - 2 * Math.sqrt(passing));
  }
}
