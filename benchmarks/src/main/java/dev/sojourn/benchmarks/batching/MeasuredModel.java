package dev.sojourn.benchmarks.batching;

import dev.sojourn.cli.input.Table;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.cluster.ServiceTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.LinearInterpolator;

/** A model server's time for each batch size, from its measured mean, median and p95 at one CPU. */
final class MeasuredModel {
  private static final int LARGEST_BATCH = 100;
  private static final int POINTS = 400;

  private MeasuredModel() {}

  static ServiceTime serviceTimes(Table latencies, String workload) {
    int[] rows =
        IntStream.range(0, latencies.size())
            .filter(row -> latencies.text(row, latencies.column("workload")).equals(workload))
            .filter(row -> latencies.number(row, latencies.column("cpu_millicores")) == 1000)
            .toArray();
    double[] sizes = pick(latencies.numbers(latencies.column("batch_size")), rows);
    List<UnivariateFunction> curves =
        List.of("mean_ms", "p50_ms", "p95_ms").stream()
            .map(name -> pick(latencies.seconds(latencies.column(name)), rows))
            .<UnivariateFunction>map(times -> new LinearInterpolator().interpolate(sizes, times))
            .toList();
    List<Distribution> bySize =
        IntStream.rangeClosed(1, LARGEST_BATCH)
            .mapToObj(
                size ->
                    matching(
                        curves.get(0).value(size),
                        curves.get(1).value(size),
                        curves.get(2).value(size)))
            .toList();
    return ServiceTime.bySize(bySize);
  }

  /**
   * No two-parameter family has all three figures, so the quantile function is drawn through them:
   * level up to the median, a power curve up to p95 whose exponent gives the mean, then a straight
   * line that rises by half as much again.
   */
  private static Distribution matching(double mean, double p50, double p95) {
    double rise = p95 - p50;
    double middleShare = (mean - p50 - 0.05 * 1.25 * rise) / (0.45 * rise);
    double exponent = 1 / Math.max(0.01, middleShare) - 1;
    double[] times = new double[POINTS];
    for (int i = 0; i < POINTS; i++) {
      double share = (i + 0.5) / POINTS;
      double height =
          share < 0.95
              ? Math.pow(Math.max(0, share - 0.5) / 0.45, exponent)
              : 1 + 0.5 * (share - 0.95) / 0.05;
      times[i] = p50 + rise * height;
    }
    return Distribution.empirical(times);
  }

  private static double[] pick(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }
}
