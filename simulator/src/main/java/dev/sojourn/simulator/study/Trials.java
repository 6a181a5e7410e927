package dev.sojourn.simulator.study;

import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.PeerSetting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Scores settings in one scenario. It gives up on a run that is lost, and repeats none. */
final class Trials {
  private record Run(PeerSetting setting, long seed) {}

  /** A score that is not {@code complete} may be the bound at which a run was given up. */
  private record Known(Score score, boolean complete) {}

  private final Scenario scenario;
  private final UnaryOperator<Policy> routing;
  private final Map<Run, Known> known = new HashMap<>();

  Trials(Scenario scenario, UnaryOperator<Policy> routing) {
    this.scenario = scenario;
    this.routing = routing;
  }

  /** The mean over the seeds, or a bound on it that already fails the bar. */
  Score meanWithin(Score bar, PeerSetting setting, List<Long> seeds) {
    double least = setting.peer().leastReplicas(setting.applyTo(scenario), setting.target());
    List<Score> scores = new ArrayList<>(Collections.nCopies(seeds.size(), new Score(least, 0, 1)));
    for (int i = 0; i < seeds.size() && Score.mean(scores).isWithin(bar); i++) {
      int index = i;
      Predicate<Score> promising =
          bestCase -> {
            scores.set(index, bestCase);
            return Score.mean(scores).isWithin(bar);
          };
      scores.set(index, score(new Run(setting, seeds.get(index)), promising));
    }
    return Score.mean(scores);
  }

  private Score score(Run run, Predicate<Score> promising) {
    Known before = known.get(run);
    if (before != null && (before.complete() || !promising.test(before.score()))) {
      return before.score();
    }
    PeerSetting setting = run.setting();
    Score score =
        Simulation.scoreWhile(
            setting.applyTo(scenario), routing.apply(setting.policy()), run.seed(), promising);
    known.put(run, new Known(score, promising.test(score)));
    return score;
  }
}
