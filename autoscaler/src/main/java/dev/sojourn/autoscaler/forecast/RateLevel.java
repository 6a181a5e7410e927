package dev.sojourn.autoscaler.forecast;

import org.jspecify.annotations.Nullable;

/** The arrival rate as a level that holds until the arrivals show that it has changed. */
final class RateLevel {
  /*
   * Four CUSUM charts (Page, 1954), for a small and a large step up and down, each keep the moment
   * since which their step fits the arrivals best. A likelihood ratio test for two Poisson rates
   * then sets what came since that moment against the rest. So a large step is found within a
   * second and a small one later, and both are dated to where they began. A slow drift passes no
   * test, as the level follows it.
   */
  private static final double MEMORY = 300;

  /** The logarithm of the likelihood ratio. Steady Poisson arrivals reach it about once a week. */
  private static final double SIGNIFICANT = 12;

  /** Seconds of silence after which one request is a step up, as it may find no pod. */
  private static final double SILENCE = 240;

  private final Chart[] charts = {new Chart(1.5), new Chart(5), new Chart(1 / 1.5), new Chart(0.2)};
  private double requests;
  private double seconds;
  private double silentFor;

  /** A step from one rate to another, which began at {@code time}. */
  record Step(double time, double from, double to) {}

  double rate() {
    return seconds == 0 ? 0 : requests / seconds;
  }

  /** Takes the arrivals of the interval that ends at {@code time}, and gives the step they show. */
  @Nullable Step observe(double arrivals, double interval, double time) {
    boolean woken = arrivals > 0 && silentFor >= SILENCE;
    silentFor = arrivals > 0 ? 0 : silentFor + interval;
    if (woken) {
      // An early report covers a moment only, which would make any request a high rate.
      return restart(time - interval, 0, arrivals, Math.max(1, interval));
    }
    double keep = Math.exp(-interval / MEMORY);
    double expected = rate() * interval;
    requests = keep * requests + arrivals;
    seconds = keep * seconds + interval;
    Chart best = null;
    double most = SIGNIFICANT;
    for (Chart chart : charts) {
      chart.observe(arrivals, expected, interval, keep, time);
      double evidence = evidence(chart);
      if (evidence > most) {
        most = evidence;
        best = chart;
      }
    }
    if (best == null) {
      return null;
    }
    double before = Math.max(0, requests - best.requests) / (seconds - best.seconds);
    return restart(best.since, before, best.requests, best.seconds);
  }

  private Step restart(double since, double before, double requestsSince, double secondsSince) {
    requests = requestsSince;
    seconds = secondsSince;
    for (Chart chart : charts) {
      chart.clear();
    }
    return new Step(since, before, rate());
  }

  private double evidence(Chart chart) {
    double earlier = seconds - chart.seconds;
    return chart.seconds < 0.5 || earlier < 0.5
        ? 0
        : surprise(chart.requests, chart.seconds) + surprise(requests - chart.requests, earlier);
  }

  private double surprise(double count, double length) {
    return count < 1e-9 ? 0 : count * Math.log(count / (rate() * length));
  }

  /** Counts every request so far as {@code factor} requests. */
  void rescale(double factor) {
    requests *= factor;
    for (Chart chart : charts) {
      chart.clear();
    }
  }

  /** What came since the moment at which a step by one ratio most likely began. */
  private static final class Chart {
    private final double ratio;
    private final double logRatio;
    private double sum;
    double since;
    double requests;
    double seconds;

    Chart(double ratio) {
      this.ratio = ratio;
      this.logRatio = Math.log(ratio);
    }

    void observe(double arrivals, double expected, double interval, double keep, double time) {
      since = sum == 0 ? time - interval : since;
      sum += arrivals * logRatio - (ratio - 1) * expected;
      requests = keep * requests + arrivals;
      seconds = keep * seconds + interval;
      if (sum <= 0) {
        clear();
      }
    }

    void clear() {
      sum = 0;
      requests = 0;
      seconds = 0;
    }
  }
}
