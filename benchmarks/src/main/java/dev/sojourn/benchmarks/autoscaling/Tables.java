package dev.sojourn.benchmarks.autoscaling;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.Markdown.header;
import static dev.sojourn.benchmarks.Markdown.row;
import static dev.sojourn.benchmarks.Markdown.score;

import dev.sojourn.benchmarks.autoscaling.Contest.Result;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.study.Tuning.Choice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The results as Markdown. */
final class Tables {
  static final String TUNED_HEADER =
      header("Case", "Sojourn", "Knative", "Knative RPS", "HPA", "Ratio");
  static final String SUMMARY_HEADER =
      header("Policy", "Geometric mean", "Worst", "SLO met", "SLO held", "No peer qualifies");
  static final String CONTEXT_HEADER =
      header("Case", "Knative", "Knative RPS", "HPA", "Fixed margins", "Clairvoyant");

  private static final String NONE = "none";

  private Tables() {}

  static String tunedRow(Result result) {
    List<String> cells = new ArrayList<>(List.of(result.of().name(), score(result.sojourn())));
    for (Peer peer : Contest.RIVALS) {
      Choice choice = result.rivals().get(peer);
      cells.add(
          choice == null
              ? NONE
              : cell("%.2f at %.3g", choice.score().meanReplicas(), choice.target()));
    }
    cells.add(result.ratio().isEmpty() ? NONE : cell("%.2f", result.ratio().getAsDouble()));
    return row(cells);
  }

  static String summaryRow(String policy, List<Result> results) {
    double[] ratios = results.stream().flatMapToDouble(each -> each.ratio().stream()).toArray();
    long met =
        results.stream()
            .filter(each -> each.of().scenario().objective().isMetBy(each.sojourn()))
            .count();
    long held =
        results.stream()
            .filter(each -> each.of().scenario().objective().isHeldBy(each.sojourn()))
            .count();
    List<String> apart =
        results.stream()
            .filter(each -> each.ratio().isEmpty())
            .map(each -> each.of().name())
            .toList();
    return row(
        List.of(
            policy,
            cell(
                "%.3f",
                Math.exp(Arrays.stream(ratios).map(Math::log).average().orElse(Double.NaN))),
            cell("%.2f", Arrays.stream(ratios).max().orElse(Double.NaN)),
            met + " of " + results.size(),
            held + " of " + results.size(),
            apart.isEmpty() ? "never" : String.join(", ", apart)));
  }

  static String contextRow(Case of, List<Score> untuned, Score fixed, Optional<Choice> floor) {
    List<String> cells = new ArrayList<>(List.of(of.name()));
    untuned.forEach(each -> cells.add(score(each)));
    cells.add(score(fixed));
    cells.add(floor.map(choice -> cell("%.2f", choice.score().meanReplicas())).orElse(NONE));
    return row(cells);
  }
}
