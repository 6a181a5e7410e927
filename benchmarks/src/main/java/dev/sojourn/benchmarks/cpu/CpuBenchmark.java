package dev.sojourn.benchmarks.cpu;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.cpu.LimitTrial.Measurement;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.queueing.cpubudget.CpuBudget;
import dev.sojourn.queueing.distribution.Distribution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * {@code benchmarks/run cpu [DURATION]}: what {@code sojourn plan cpu} predicts, beside what a real
 * quota does. The limits run in turn, for the duration each, so that they do not compete for cores.
 */
public final class CpuBenchmark {
  private static final double RATE = 20;
  private static final String BURN = "10ms";
  private static final List<Integer> MILLICORES = List.of(300, 400, 600);

  /** Throttled requests come in clumps: over one minute, chance alone moves a p99 by a quarter. */
  private static final String DURATION = "10m";

  private CpuBenchmark() {}

  public static void main(String[] args) throws IOException {
    System.setProperty("logback.configurationFile", "logback-cli.xml");
    double seconds = Seconds.parse(args.length == 0 ? DURATION : args[0]);
    System.out.println(
        Markdown.header(
            "Limit", "Requests", "Errors", "CPU time", "Periods throttled", "p50", "p90", "p99"));
    try (StopSignal stop = new StopSignal();
        Gateway gateway = new Gateway("cpu")) {
      for (int i = 0; i < MILLICORES.size() && !stop.raised(); i++) {
        LimitTrial trial = new LimitTrial(MILLICORES.get(i), RATE, BURN, seconds);
        System.out.println(row(trial, trial.measure(gateway, stop)));
      }
    }
  }

  private static String row(LimitTrial trial, Measurement measured) {
    Distribution predicted =
        new CpuBudget(RATE, Distribution.fixed(measured.cpuTime()), CpuGroup.PERIOD_MICROS / 1e6)
            .responseTime(trial.millicores() / 1000.0);
    List<String> cells =
        new ArrayList<>(
            List.of(
                trial.millicores() + "m",
                cell("%d", measured.latencies().requests()),
                cell("%d", measured.latencies().errors()),
                cell("%.2f ms", 1000 * measured.cpuTime()),
                cell("%.1f%%", 100 * measured.throttledRatio())));
    for (double quantile : new double[] {0.5, 0.9, 0.99}) {
      double model = predicted.quantile(quantile);
      double real = measured.latencies().quantile(quantile);
      cells.add(cell("%.1f / %.1f (%+.0f%%)", 1000 * model, 1000 * real, 100 * (model / real - 1)));
    }
    return Markdown.row(cells);
  }
}
