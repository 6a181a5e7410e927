package dev.sojourn.cli.simulate;

import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.cluster.Scenario;
import java.util.ArrayList;
import java.util.List;

/** The results in words and as a table, for the terminal and the report. */
final class Summary {
  private Summary() {}

  static String setting(String function, Scenario scenario, int replications) {
    Arrivals arrivals = scenario.arrivals();
    return "Simulated %s for %s at %s requests/s on average; %s of requests are to take at most %s.%s"
        .formatted(
            function,
            Format.duration(arrivals.duration()),
            Format.number(arrivals.meanRate(0, arrivals.duration())),
            Format.percent(scenario.objective().quantile()),
            Format.duration(scenario.objective().latency()),
            replications > 1 ? " Means of " + replications + " runs, with 95% confidence." : "");
  }

  static TextTable table(List<Result> results) {
    Result first = results.get(0);
    List<String> header =
        new ArrayList<>(
            List.of(
                "Policy",
                "Target",
                "Pods",
                "Missed",
                "Windows met",
                "Cold",
                "p95",
                "p99",
                "Failed",
                "SLO"));
    boolean settings = results.stream().anyMatch(Result::tuned);
    if (settings) {
      header.addAll(2, List.of("Min", "Hold", "Limit"));
    }
    if (first.sweep() != null) {
      header.add(0, first.sweep().name());
    }
    if (first.cost() != null) {
      header.add("Cost");
    }
    TextTable table = new TextTable(header.toArray(String[]::new));
    results.forEach(result -> table.row(cells(result, settings).toArray()));
    return table;
  }

  static List<String> remarks(List<Result> results) {
    return results.stream()
        .filter(result -> result.remark() != null)
        .map(result -> label(result) + ": " + result.remark() + ".")
        .toList();
  }

  private static String label(Result result) {
    Result.Swept sweep = result.sweep();
    return result.policy() + (sweep == null ? "" : " at " + sweep.name() + "=" + sweep.value());
  }

  private static List<String> cells(Result result, boolean settings) {
    Result.HalfWidths spread = result.confidence95();
    List<String> cells = new ArrayList<>();
    if (result.sweep() != null) {
      cells.add(result.sweep().value());
    }
    cells.add(result.policy());
    cells.add(
        result.target() == null
            ? "-"
            : Format.number(result.target()) + (result.tuned() ? " (tuned)" : ""));
    if (settings) {
      cells.add(String.valueOf(result.minReplicas()));
      cells.add(result.hold() == null ? "-" : Format.duration(result.hold()));
      cells.add(result.concurrency() == 0 ? "-" : String.valueOf(result.concurrency()));
    }
    cells.add(
        Format.number(result.meanReplicas())
            + (spread == null ? "" : " +/- " + Format.number(spread.meanReplicas())));
    cells.add(
        Format.percent(result.missRatio())
            + (spread == null ? "" : " +/- " + Format.percent(spread.missRatio())));
    cells.add(Format.percent(result.windowsMet()));
    cells.add(Format.percent(result.coldStartProbability()));
    cells.add(Format.duration(result.p95()));
    cells.add(Format.duration(result.p99()));
    cells.add(Format.percent(result.failureRatio()));
    cells.add(result.sloHeld() ? "held" : result.sloMet() ? "met overall" : "missed");
    if (result.cost() != null) {
      cells.add(Format.number(result.cost()));
    }
    return cells;
  }
}
