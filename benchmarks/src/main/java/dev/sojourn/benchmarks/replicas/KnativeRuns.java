package dev.sojourn.benchmarks.replicas;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.benchmarks.PercentageError;
import dev.sojourn.benchmarks.Plans;
import dev.sojourn.cli.input.Table;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Predicts each of Mahmoudi and Khazaei's one-hour runs from the curves that they fitted. */
final class KnativeRuns {
  private KnativeRuns() {}

  static void compare(Path folder) {
    Map<String, String> curves = curveFlags(Table.read(folder.resolve("fitted_coefficients.csv")));
    Table runs = Table.read(folder.resolve("steady_state.csv"));
    var replicas = new PercentageError();
    var latency = new PercentageError();
    var concurrency = new PercentageError();
    for (int row = 0; row < runs.size(); row++) {
      UnaryOperator<String> cell = cells(runs, row);
      JsonNode plan =
          Plans.run(
              "replicas --max-replicas 60 --rate %s --target %s %s"
                  .formatted(
                      cell.apply("arrival_rate"),
                      cell.apply("target"),
                      curves.get(cell.apply("workload"))));
      replicas.add(
          plan.get("meanReplicas").asDouble(), runs.number(row, runs.column("mean_replicas")));
      latency.add(
          plan.get("meanLatency").asDouble(),
          runs.number(row, runs.column("mean_response_time_s")));
      if (cell.apply("metric").equals("concurrency") && !cell.apply("mean_concurrency").isEmpty()) {
        concurrency.add(
            plan.get("meanConcurrency").asDouble(),
            runs.number(row, runs.column("mean_concurrency")));
      }
    }
    System.out.println(PercentageError.header());
    System.out.println(replicas.row("Replicas"));
    System.out.println(latency.row("Response time"));
    System.out.println(concurrency.row("Concurrency"));
  }

  private static Map<String, String> curveFlags(Table fits) {
    Map<String, String> flags = new HashMap<>();
    for (int row = 0; row < fits.size(); row++) {
      UnaryOperator<String> cell = cells(fits, row);
      flags.put(
          cell.apply("workload"),
          "--metric %s --metric-curve %s,%s --latency-curve %s,%s,%s"
              .formatted(
                  cell.apply("metric"),
                  cell.apply("metric_a1"),
                  cell.apply("metric_a2"),
                  cell.apply("rt_a0"),
                  cell.apply("rt_a1"),
                  cell.apply("rt_a2")));
    }
    return flags;
  }

  private static UnaryOperator<String> cells(Table table, int row) {
    return name -> table.text(row, table.column(name));
  }
}
