package dev.sojourn.benchmarks.seasons;

import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.forecast.RecurringPeaks;
import dev.sojourn.autoscaler.forecast.Seasonality;
import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.cli.trace.TraceFile;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.platform.SojournPolicy;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Simulates one function with and without seasonality, on loads with and without a pattern. The
 * arguments are further traces, which run in their own time.
 */
public final class SeasonsBenchmark {
  private static final int DAY = 86_400;
  private static final int BIN = 10;
  private static final double PEAK = 30;
  private static final double BASE = 2;
  private static final int PEAK_SECONDS = 180;

  private SeasonsBenchmark() {}

  public static void main(String[] traces) {
    System.out.println(
        Markdown.header(
            "Load",
            "Pods without",
            "Late without",
            "Pods with",
            "Late with",
            "Pods, with over without"));
    compare("A peak each hour, second day", made(2, time -> hourly(time, BASE)), DAY);
    compare("The same from zero", made(2, time -> hourly(time, 0)), DAY);
    compare("Steady", made(1, time -> BASE), 0);
    compare("Such peaks at random, an hour apart", bursts(3600), 0);
    compare("Such peaks at random, 10 minutes apart", bursts(600), 0);
    for (String file : traces) {
      Path path = Path.of(file);
      compare(path.getFileName().toString(), TraceFile.read(path).withPeak(PEAK), 0);
    }
    timeOneDecision();
  }

  /** Bursts every few minutes keep the list of peaks full, which is the dearest case. */
  private static void timeOneDecision() {
    int[] arrivals = new int[2 * DAY];
    DoubleSupplier times = bursts(120).times(new SplittableRandom(1));
    for (double time = times.getAsDouble(); time < arrivals.length; time = times.getAsDouble()) {
      arrivals[(int) time]++;
    }
    Seasonality seasonality = new Seasonality(RecurringPeaks.NONE);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadCpuTime();
    int seconds = 10 * arrivals.length;
    int expecting = 0;
    for (int second = 0; second < seconds; second++) {
      seasonality.observe(arrivals[second % arrivals.length], 1, second + 1);
      expecting += seasonality.expected(second + 1, 60) == null ? 0 : 1;
    }
    System.out.println(
        Markdown.cell(
            "%nWith %d peaks in %d characters: %.2f µs of CPU a decision; one expected %.2f%% of the time",
            seasonality.learned().peaks().size(),
            seasonality.learned().text().length(),
            (threads.getCurrentThreadCpuTime() - before) / 1e3 / seconds,
            100.0 * expecting / seconds));
  }

  private static double hourly(int time, double between) {
    return time % 3600 < PEAK_SECONDS ? PEAK : between;
  }

  private static Arrivals bursts(double meanGap) {
    SplittableRandom random = new SplittableRandom(1);
    double[] start = {0};
    return made(
        2,
        time -> {
          if (time >= start[0] + PEAK_SECONDS) {
            start[0] = time + meanGap * random.nextExponential();
          }
          return time >= start[0] ? PEAK : BASE;
        });
  }

  private static Arrivals made(int days, IntToDoubleFunction rate) {
    return RateSeries.ofBins(
        BIN,
        IntStream.range(0, days * DAY / BIN)
            .mapToDouble(i -> rate.applyAsDouble(i * BIN))
            .toArray());
  }

  private static void compare(String name, Arrivals arrivals, double warmUp) {
    Scenario scenario =
        Scenario.running(
                arrivals,
                PodModel.cpuBound(Distribution.lognormal(0.3, 0.5), Distribution.fixed(60))
                    .withStopTime(5),
                new Limits(0, 100, 4, 30),
                new Objective(1.5, 0.95))
            .withWarmUp(warmUp);
    SojournPolicy policy = SojournPolicy.of(scenario);
    Score without =
        Simulation.run(scenario, policy.withScaling(ScalingSettings::withoutSeasonality), 1)
            .score();
    Score with = Simulation.run(scenario, policy, 1).score();
    System.out.println(
        Markdown.row(
            List.of(
                name,
                Markdown.cell("%.2f", without.meanReplicas()),
                Markdown.cell("%.1f%%", 100 * without.missRatio()),
                Markdown.cell("%.2f", with.meanReplicas()),
                Markdown.cell("%.1f%%", 100 * with.missRatio()),
                Markdown.cell("%.3f", with.meanReplicas() / without.meanReplicas()))));
  }
}
