package dev.sojourn.extender.placement;

import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.List;
import java.util.Optional;

/**
 * What is kept of a ranking until its pod is bound, to say why the node won.
 *
 * @param leaders the best nodes that had statistics, the best first
 * @param source what was known of the function
 */
record Verdict(List<Candidate> leaders, int candidates, String source) {
  private static final double WORTH_MENTIONING = 0.1;

  record Candidate(String node, int score, double speed, Usage usage) {
    String describe() {
      String load = "CPU " + percent(usage.get(Statistic.CPU_TIME));
      if (usage.get(Statistic.IO_PRESSURE) >= WORTH_MENTIONING) {
        load += ", disk waits " + percent(usage.get(Statistic.IO_PRESSURE));
      }
      if (usage.get(Statistic.LINK_BUSY) >= WORTH_MENTIONING) {
        load += ", network " + percent(usage.get(Statistic.LINK_BUSY));
      }
      return "%s on %s (%s)".formatted(percent(speed), node, load);
    }
  }

  String explain(String node) {
    if (leaders.isEmpty()) {
      return node + " won on the scheduler's other rules: no node had fresh statistics.";
    }
    Candidate best = leaders.get(0);
    Optional<Candidate> winner = leaders.stream().filter(one -> one.node.equals(node)).findFirst();
    if (winner.isEmpty()) {
      return "%s won on the scheduler's other rules, or as a node without fresh statistics. The best predicted speed was %s."
          .formatted(node, best.describe());
    }
    Optional<Candidate> rival = leaders.stream().filter(one -> !one.node.equals(node)).findFirst();
    boolean outright = rival.map(other -> other.score < winner.get().score).orElse(true);
    return "%s %s. From %s, the pod's predicted speed is %s%s."
        .formatted(
            node,
            outright
                ? "scored best of " + candidates + " nodes"
                : "won on the scheduler's other rules",
            source,
            winner.get().describe(),
            rival
                .map(other -> ", against " + other.describe())
                .orElse("; no other node had fresh statistics"));
  }

  private static String percent(double share) {
    return Math.round(100 * Math.min(1, share)) + "%";
  }
}
