package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.study.Estimate;
import java.util.List;

/**
 * How one policy does in one case, in the mean over the seeds.
 *
 * @param p99 in seconds, of the requests that were answered
 * @param setting in words
 */
record Standing(Score score, double p99, double failureRatio, String setting) {
  static Standing of(Scenario scenario, Policy policy, List<Long> seeds, String setting) {
    List<Outcome> runs =
        seeds.stream().map(seed -> Simulation.run(scenario, policy, seed)).toList();
    return new Standing(
        Score.mean(runs.stream().map(Outcome::score).toList()),
        Estimate.of(runs, run -> run.requests().p99()).mean(),
        Estimate.of(runs, run -> run.requests().failureRatio()).mean(),
        setting);
  }

  double pods() {
    return score.meanReplicas();
  }
}
