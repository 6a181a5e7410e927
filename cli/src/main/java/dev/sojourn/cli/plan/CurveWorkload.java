package dev.sojourn.cli.plan;

import dev.sojourn.cli.input.Table;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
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
    double[] rates = pick(table, rate, table.numbers(rate), rows);
    Flags.refuseIf(
        Arrays.stream(rates).filter(value -> value > 0).distinct().count() < 3,
        file + " needs at least three different rates above 0 to fit a curve");
    Quadratic concurrencyCurve = null;
    if (concurrency.isPresent()) {
      int column = concurrency.getAsInt();
      concurrencyCurve =
          Quadratic.fitThroughOrigin(rates, pick(table, column, table.numbers(column), rows));
    }
    return new CurveWorkload(
        concurrencyCurve,
        Quadratic.fit(rates, pick(table, latency, table.seconds(latency), rows)),
        Arrays.stream(rates).max().orElseThrow());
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

  private static double[] pick(Table table, int column, double[] values, int[] rows) {
    for (int row : rows) {
      if (values[row] < 0) {
        throw table.error(row, column, "is negative");
      }
    }
    return Arrays.stream(rows).mapToDouble(row -> values[row]).toArray();
  }
}
