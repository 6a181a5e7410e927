package dev.sojourn.simulator.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Lambda;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The production dispatcher and autoscaler together, in mode PerRequest. */
class PerRequestModeTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void runsThePodsThatLambdaRunsForTheSameRequests(int slots) {
    Scenario scenario = scenario(RateSeries.steady(2, 20_000), PodModel.AT_ONCE, 100, slots);

    Outcome sojourn = run(scenario, 60);
    Outcome lambda = Simulation.run(scenario, new Lambda(60), 1);

    assertThat(sojourn.score().meanReplicas())
        .isCloseTo(lambda.score().meanReplicas(), withinPercentage(2));
    assertThat(sojourn.requests().coldStartProbability())
        .isCloseTo(lambda.requests().coldStartProbability(), withinPercentage(10));
    assertThat(sojourn.requests().failureRatio()).isZero();
  }

  @Test
  void theNewestIdlePodIsUsedSoThatTheOlderOneExpires() {
    Arrivals arrivals = new RequestTimes(new double[] {0.5, 1, 10, 20}, 100);

    Outcome outcome = run(scenario(arrivals, Distribution.fixed(1), 10, 1), 15.25);

    // Each goes at the next whole second: the first lives from 0.5 to 19, the second from 1 to 38.
    assertThat(outcome.pods().podSeconds()).isCloseTo(18.5 + 37, within(1e-9));
    assertThat(outcome.pods().started()).isEqualTo(2);
  }

  @Test
  void rejectsAtTheMaximumAsErlangsLossFormulaSays() {
    Outcome outcome = run(scenario(RateSeries.steady(1, 50_000), PodModel.AT_ONCE, 3, 1), 600);

    assertThat(outcome.requests().failureRatio()).isCloseTo(4.0 / 19, within(0.01));
  }

  private static Outcome run(Scenario scenario, double keepWarm) {
    return Simulation.run(
        scenario,
        SojournPolicy.of(scenario).perRequest().withScaling(s -> s.withKeepWarm(keepWarm)),
        1);
  }

  private static Scenario scenario(Arrivals arrivals, Distribution start, int maximum, int slots) {
    PodModel pods = PodModel.ioBound(Distribution.fixed(2), start);
    return new Scenario(
        arrivals, pods, new Limits(0, maximum, slots, 300), new Objective(10, 0.95), 0, 0);
  }
}
