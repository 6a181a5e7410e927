package dev.sojourn.benchmarks.autoscaling;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.Markdown.header;
import static dev.sojourn.benchmarks.Markdown.row;
import static dev.sojourn.benchmarks.Markdown.score;

import dev.sojourn.benchmarks.autoscaling.Findings.Match;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.peer.PeerSetting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The results as Markdown. */
final class Tables {
  static final String CASE_HEADER =
      header("Case", "Sojourn", "p99", "Failed", "Best peer", "p99", "Failed", "Ratio");
  static final String SUMMARY_HEADER =
      header("Policy", "Geometric mean", "Worst", "Met", "Held", "p99 ratio", "Most failed");

  private static final String NONE = "none";

  private record Pair(Objective slo, Standing policy, Standing against) {
    double pods() {
      return policy.pods() / against.pods();
    }
  }

  private Tables() {}

  static String name(Peer peer) {
    return switch (peer) {
      case KNATIVE -> "Knative";
      case KNATIVE_RPS -> "Knative RPS";
      case HPA -> "HPA";
      case CLAIRVOYANT -> "Clairvoyant";
      case FIXED -> "Fixed count";
    };
  }

  static String setting(PeerSetting setting) {
    String peer = name(setting.peer());
    return setting.peer() == Peer.FIXED
        ? cell("%s of %d, limit %d", peer, setting.minReplicas(), setting.concurrency())
        : cell(
            "%s at %.3g, minimum %d, hold %.0f s, limit %d",
            peer, setting.target(), setting.minReplicas(), setting.hold(), setting.concurrency());
  }

  static String caseRow(Findings findings) {
    List<String> cells = new ArrayList<>(List.of(findings.of().name()));
    cells.addAll(cells(findings.sojourn()));
    findings
        .best()
        .ifPresentOrElse(
            best -> {
              boolean held = findings.of().scenario().objective().isHeldBy(best.score());
              cells.addAll(cells(best));
              cells.add(
                  cell("%.2f", findings.sojourn().pods() / best.pods())
                      + (held ? "" : " (no peer holds the SLO)"));
            },
            () -> cells.addAll(Collections.nCopies(4, NONE)));
    return row(cells);
  }

  static String peerHeader(List<Peer> rivals) {
    List<String> titles = new ArrayList<>(List.of("Case"));
    rivals.forEach(peer -> titles.add(name(peer)));
    titles.add("The best one's setting");
    return header(titles.toArray(String[]::new));
  }

  static String peerRow(Findings findings, List<Peer> rivals) {
    List<String> cells = new ArrayList<>(List.of(findings.of().name()));
    for (Peer peer : rivals) {
      Standing tuned = findings.tuned().get(peer);
      cells.add(tuned == null ? NONE : cell("%.2f", tuned.pods()));
    }
    cells.add(findings.best().map(Standing::setting).orElse(NONE));
    return row(cells);
  }

  /**
   * Leaves out the cases that were not run, or in which either side has no setting that qualifies.
   */
  static String summaryRow(String title, List<Findings> group) {
    List<Pair> pairs = new ArrayList<>();
    for (Findings each : group) {
      Match match = each.matches().get(title);
      if (match != null && match.policy().isPresent() && match.against().isPresent()) {
        pairs.add(
            new Pair(
                each.of().scenario().objective(), match.policy().get(), match.against().get()));
      }
    }
    if (pairs.isEmpty()) {
      return row(List.of(title, NONE, "", "", "", "", ""));
    }
    return row(
        List.of(
            title,
            cell("%.3f", geometricMean(pairs, Pair::pods)),
            cell("%.2f", most(pairs, Pair::pods)),
            count(pairs, pair -> pair.slo().isMetBy(pair.policy().score())),
            count(pairs, pair -> pair.slo().isHeldBy(pair.policy().score())),
            cell("%.2f", geometricMean(pairs, pair -> pair.policy().p99() / pair.against().p99())),
            cell("%.2f%%", 100 * most(pairs, pair -> pair.policy().failureRatio()))));
  }

  private static List<String> cells(Standing standing) {
    return List.of(
        score(standing.score()),
        cell("%.2f s", standing.p99()),
        cell("%.2f%%", 100 * standing.failureRatio()));
  }

  private static double geometricMean(List<Pair> pairs, ToDoubleFunction<Pair> figure) {
    return Math.exp(pairs.stream().mapToDouble(figure).map(Math::log).average().orElseThrow());
  }

  private static double most(List<Pair> pairs, ToDoubleFunction<Pair> figure) {
    return pairs.stream().mapToDouble(figure).max().orElseThrow();
  }

  private static String count(List<Pair> pairs, Predicate<Pair> test) {
    return pairs.stream().filter(test).count() + " of " + pairs.size();
  }
}
