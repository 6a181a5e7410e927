package dev.sojourn.cli.simulate;

import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.study.Estimate;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The replications of one policy in one scenario.
 *
 * @param scenario with the limits that the policy ran under
 * @param target null for a policy that has none, as is {@code hold}
 * @param tuned whether hindsight found the setting
 * @param remark what the user should know about these runs
 */
record Runs(
    PolicyName policy,
    Scenario scenario,
    @Nullable Double target,
    @Nullable Double hold,
    boolean tuned,
    @Nullable String remark,
    List<Outcome> outcomes) {

  Score score() {
    return Score.mean(outcomes.stream().map(Outcome::score).toList());
  }

  Estimate estimate(ToDoubleFunction<Outcome> figure) {
    return Estimate.of(outcomes, figure);
  }

  double mean(ToDoubleFunction<Outcome> figure) {
    return outcomes.stream().mapToDouble(figure).average().orElseThrow();
  }
}
