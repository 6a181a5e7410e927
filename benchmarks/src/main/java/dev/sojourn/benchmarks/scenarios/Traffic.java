package dev.sojourn.benchmarks.scenarios;

import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.RequestTimes;
import java.util.Arrays;

/**
 * Requests for one path. Times are seconds from the start of the trial's load.
 *
 * @param slo the latency by which the callers judge them
 */
record Traffic(String path, double slo, Arrivals arrivals) {
  static Traffic poisson(String path, double slo, double rate, double from, double to) {
    return new Traffic(
        path,
        slo,
        from == 0
            ? RateSeries.steady(rate, to)
            : new RateSeries(new double[] {0, from, to}, new double[] {0, rate}));
  }

  static Traffic atOnce(String path, double slo, int requests, double time) {
    double[] times = new double[requests];
    Arrays.fill(times, time);
    return new Traffic(path, slo, new RequestTimes(times, time + 1));
  }
}
