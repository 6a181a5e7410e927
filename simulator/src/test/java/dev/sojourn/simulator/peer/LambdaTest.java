package dev.sojourn.simulator.peer;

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
import org.junit.jupiter.api.Test;

class LambdaTest {
  private static final PodModel TWO_SECONDS =
      PodModel.ioBound(Distribution.fixed(2), Distribution.fixed(1));

  @Test
  void reproducesTable51OfTheThesis() {
    PodModel pods =
        PodModel.ioBound(Distribution.exponential(1.991), PodModel.AT_ONCE)
            .withColdTime(Distribution.exponential(2.244));
    Scenario scenario = scenario(RateSeries.steady(0.9, 3e6), pods, 1000, 1).withWarmUp(100);

    Outcome outcome = Simulation.run(scenario, new Lambda(600), 1);

    double instances = outcome.score().meanReplicas();
    assertThat(instances).isCloseTo(7.6795, withinPercentage(2));
    assertThat(outcome.pods().meanBusy()).isCloseTo(1.7902, withinPercentage(2));
    assertThat(instances - outcome.pods().meanBusy()).isCloseTo(5.8893, withinPercentage(2));
    assertThat(outcome.requests().coldStartProbability()).isCloseTo(0.0014, withinPercentage(15));
    assertThat(outcome.pods().meanLifespan()).isCloseTo(6307.7, withinPercentage(10));
    assertThat(outcome.requests().failureRatio()).isZero();
  }

  @Test
  void theNewestIdleInstanceIsUsedSoThatTheOlderOneExpires() {
    Arrivals arrivals = new RequestTimes(new double[] {0, 1, 10, 20}, 100);

    Outcome outcome = Simulation.run(scenario(arrivals, TWO_SECONDS, 10, 1), new Lambda(15), 1);

    // The first lives from 0 to 3 + 15, the second from 1 to 22 + 15.
    assertThat(outcome.pods().timeShares()).containsExactly(0.63, 0.20, 0.17);
    assertThat(outcome.requests().coldStartProbability()).isEqualTo(0.5);
  }

  @Test
  void rejectsAtTheMaximumAsErlangsLossFormulaSays() {
    Scenario scenario = scenario(RateSeries.steady(1, 200_000), TWO_SECONDS, 3, 1);

    Outcome outcome = Simulation.run(scenario, new Lambda(600), 1);

    assertThat(outcome.requests().failureRatio()).isCloseTo(4.0 / 19, within(0.005));
  }

  @Test
  void anInstanceWithSeveralSlotsTakesThemAllBeforeAnotherStarts() {
    Arrivals arrivals = new RequestTimes(new double[] {0, 0.1, 1.5, 1.6}, 100);

    Outcome outcome = Simulation.run(scenario(arrivals, TWO_SECONDS, 10, 3), new Lambda(5), 1);

    assertThat(outcome.pods().started()).isEqualTo(2);
    assertThat(outcome.requests().coldStartProbability()).isEqualTo(0.75);
  }

  private static Scenario scenario(Arrivals arrivals, PodModel pods, int maximum, int slots) {
    return new Scenario(
        arrivals, pods, new Limits(0, maximum, slots, 300), new Objective(10, 0.95), 0, 0);
  }
}
