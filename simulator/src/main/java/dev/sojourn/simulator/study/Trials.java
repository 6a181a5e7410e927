package dev.sojourn.simulator.study;

import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/** Scores one target on one seed, with the contract of {@link Simulation#scoreWhile}. */
@FunctionalInterface
public interface Trials {
  Score score(double target, long seed, Predicate<Score> promising);

  static Trials of(Scenario scenario, DoubleFunction<Policy> policyAt) {
    return (target, seed, promising) ->
        Simulation.scoreWhile(scenario, policyAt.apply(target), seed, promising);
  }
}
