package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A function known by quadratics in the rate for each pod (the thesis's 4.18 and 4.19).
 *
 * @param concurrencyCurve for one pod; without it, Little's law gives the concurrency
 */
record CurveWorkload(
    @Nullable Quadratic concurrencyCurve, Quadratic latencyCurve, double knownRatePerPod)
    implements Workload {
  /** Fits the rows of a profile, or only those of one named workload. */
  static CurveWorkload fit(Path file, @Nullable String name) {
    Table table = Table.read(file);
    int[] rows = rowsOf(table, file, name);
    int rate = table.column("rate_per_pod", "rps_per_pod", "rate", "rps");
    int latency =
        table.column(
            "latency",
            "latency_s",
            "latency_ms",
            "response_time",
            "response_time_s",
            "response_time_ms");
    OptionalInt concurrency = table.find("concurrency", "concurrency_mean", "mean_concurrency");
    int[] timed = measured(table, latency, rows);
    double[] rates = pick(table, rate, row -> table.number(row, rate), timed);
    Flags.refuseIf(
        !enoughToFit(rates), file + " needs latencies at three or more different rates above 0");
    return new CurveWorkload(
        concurrency.isPresent() ? fitConcurrency(table, rate, concurrency.getAsInt(), rows) : null,
        Quadratic.fit(rates, pick(table, latency, row -> table.seconds(row, latency), timed)),
        Arrays.stream(rates).max().orElseThrow());
  }

  private static @Nullable Quadratic fitConcurrency(Table table, int rate, int column, int[] rows) {
    int[] counted = measured(table, column, rows);
    double[] rates = pick(table, rate, row -> table.number(row, rate), counted);
    double[] values = pick(table, column, row -> table.number(row, column), counted);
    return enoughToFit(rates) ? Quadratic.fitThroughOrigin(rates, values) : null;
  }

  /** An empty cell is a measurement that was not taken. */
  private static int[] measured(Table table, int column, int[] rows) {
    return Arrays.stream(rows).filter(row -> !table.text(row, column).isEmpty()).toArray();
  }

  private static boolean enoughToFit(double[] rates) {
    return Arrays.stream(rates).filter(rate -> rate > 0).distinct().count() >= 3;
  }

  @Override
  public double latency(double rate, int pods) {
    double latency = latencyCurve.at(rate / pods);
    // A curve that has bent below zero says nothing about this load.
    return latency > 0 ? latency : Double.POSITIVE_INFINITY;
  }

  @Override
  public double concurrency(double rate, int pods) {
    if (concurrencyCurve == null) {
      return rate * latency(rate, pods);
    }
    double perPod = concurrencyCurve.at(rate / pods);
    return perPod > 0 ? pods * perPod : Double.POSITIVE_INFINITY;
  }

  @Override
  public double missRatio(double rate, int pods, double limit) {
    return Double.NaN;
  }

  @Override
  public double typicalRatePerPod() {
    return Double.isFinite(knownRatePerPod) ? knownRatePerPod / 3 : 2 / latency(1, 1);
  }

  private static int[] rowsOf(Table table, Path file, @Nullable String name) {
    if (name == null && table.find("workload").isEmpty()) {
      return IntStream.range(0, table.size()).toArray();
    }
    int column = table.column("workload");
    String wanted = name == null ? table.text(0, column) : name;
    int[] rows =
        IntStream.range(0, table.size())
            .filter(row -> table.text(row, column).equalsIgnoreCase(wanted))
            .toArray();
    List<String> names =
        IntStream.range(0, table.size())
            .mapToObj(row -> table.text(row, column))
            .distinct()
            .limit(10)
            .toList();
    Flags.refuseIf(
        name == null ? rows.length < table.size() : rows.length == 0,
        file + " has the workloads " + String.join(", ", names) + "; name one with --workload");
    return rows;
  }

  private static double[] pick(Table table, int column, IntToDoubleFunction value, int[] rows) {
    for (int row : rows) {
      if (value.applyAsDouble(row) < 0) {
        throw table.error(row, column, "is negative");
      }
    }
    return Arrays.stream(rows).mapToDouble(value).toArray();
  }
}
