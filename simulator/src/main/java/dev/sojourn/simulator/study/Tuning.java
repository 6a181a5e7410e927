package dev.sojourn.simulator.study;

import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.peer.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds a peer's best target with hindsight: the cheapest whose mean score over the seeds is good
 * enough. Cost need not fall as the target rises (a target that oscillates is dear), so every
 * target is tried, from the cheap end, until none that is left can be cheaper.
 *
 * @param maxMissRatio the most misses that a target may have
 * @param minWindowsMet the least share of windows that it must meet
 */
public record Tuning(
    Scenario scenario, List<Long> seeds, double maxMissRatio, double minWindowsMet) {
  /** The ratio between one target and the next. */
  private static final double STEP = 1.07;

  /** Knative takes no lower target, and the HPA no utilisation below 1%. */
  private static final double LOWEST_TARGET = 0.01;

  /** A target, and its mean score. */
  public record Choice(double target, Score score) {}

  /** Asks that the SLO be held. */
  public static Tuning toHold(Scenario scenario, List<Long> seeds) {
    return new Tuning(
        scenario, seeds, scenario.objective().errorBudget(), Objective.WINDOWS_TO_HOLD);
  }

  /** Asks no more of a peer than a rival has delivered. */
  public Tuning noStricterThan(Score rival) {
    return new Tuning(
        scenario,
        seeds,
        Math.max(maxMissRatio, rival.missRatio()),
        Math.min(minWindowsMet, rival.windowsMet()));
  }

  public Optional<Choice> best(Peer peer) {
    return best(peer, Trials.of(scenario, peer::policy));
  }

  /** Empty if no target is good enough. */
  public Optional<Choice> best(Peer peer, Trials trials) {
    Optional<Choice> best = Optional.empty();
    double cheapest = Double.POSITIVE_INFINITY;
    for (double target = peer.highestTarget(scenario); target >= LOWEST_TARGET; target /= STEP) {
      double least = peer.leastReplicas(scenario, target);
      if (least >= cheapest) {
        break;
      }
      least = Math.min(least, scenario.limits().maxReplicas());
      Score bar = new Score(cheapest, maxMissRatio, minWindowsMet);
      Score score = meanWithin(bar, target, new Score(least, 0, 1), trials);
      if (score.isWithin(bar) && score.meanReplicas() < cheapest) {
        best = Optional.of(new Choice(target, score));
        cheapest = score.meanReplicas();
      }
    }
    return best;
  }

  /** The mean over the seeds, or a bound on it that already fails the bar. */
  private Score meanWithin(Score bar, double target, Score ideal, Trials trials) {
    List<Score> scores = new ArrayList<>(seeds.stream().map(seed -> ideal).toList());
    for (int i = 0; i < seeds.size() && Score.mean(scores).isWithin(bar); i++) {
      int index = i;
      Score score =
          trials.score(
              target,
              seeds.get(index),
              bestCase -> {
                scores.set(index, bestCase);
                return Score.mean(scores).isWithin(bar);
              });
      scores.set(index, score);
    }
    return Score.mean(scores);
  }
}
