package dev.sojourn.simulator.study;

import static dev.sojourn.simulator.Scenarios.webFunction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Peer;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StudyTest {
  private static final Scenario SCENARIO = webFunction(RateSeries.ofBins(100, 8, 12, 15, 10), 1);
  private static final List<Long> SEEDS = List.of(1L, 2L);

  @ParameterizedTest
  @EnumSource
  void stoppingEarlyFindsWhatRunningEveryTargetToItsEndFinds(Peer peer) {
    double cheapest =
        DoubleStream.iterate(peer.highestTarget(SCENARIO), at -> at > 0.1, at -> at / 1.07)
            .mapToObj(target -> score(peer, target))
            .filter(SCENARIO.objective()::isHeldBy)
            .mapToDouble(Score::meanReplicas)
            .min()
            .orElseThrow();

    Tuning.Choice choice = Tuning.toHold(SCENARIO, SEEDS).best(peer).orElseThrow();

    assertThat(choice.score().meanReplicas()).isEqualTo(cheapest);
    assertThat(choice.score()).isEqualTo(score(peer, choice.target()));
  }

  @Test
  void aPeerNeedsToDoNoBetterThanItsRivalNorThanTheSlo() {
    Tuning tuning = Tuning.toHold(SCENARIO, SEEDS);

    assertThat(tuning.noStricterThan(new Score(3, 0.01, 1))).isEqualTo(tuning);
    assertThat(tuning.noStricterThan(new Score(3, 0.2, 0.5)))
        .isEqualTo(new Tuning(SCENARIO, SEEDS, 0.2, 0.5));
  }

  @Test
  void noTargetQualifiesWhenThePodsCannotKeepUp() {
    Scenario overloaded = webFunction(RateSeries.steady(2000, 20), 1);

    assertThat(Tuning.toHold(overloaded, List.of(1L)).best(Peer.KNATIVE_RPS)).isEmpty();
  }

  @Test
  void aConfidenceIntervalFollowsStudentsT() {
    Estimate estimate = Estimate.of(List.of(1.0, 2.0, 3.0), Double::doubleValue);

    assertThat(estimate.mean()).isEqualTo(2);
    assertThat(estimate.halfWidth()).isCloseTo(4.3027 / Math.sqrt(3), within(1e-3));
  }

  private static Score score(Peer peer, double target) {
    return Score.mean(
        SEEDS.stream()
            .map(seed -> Simulation.run(SCENARIO, peer.policy(target), seed).score())
            .toList());
  }
}
