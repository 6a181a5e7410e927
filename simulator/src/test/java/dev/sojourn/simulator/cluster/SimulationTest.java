package dev.sojourn.simulator.cluster;

import static dev.sojourn.simulator.Scenarios.FIVE_SECONDS;
import static dev.sojourn.simulator.Scenarios.webFunction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class SimulationTest {
  private static final Policy PEER = Peer.HPA.policy(0.8);

  @Test
  void oneSharedCoreHasTheMeanLatencyOfProcessorSharing() {
    PodModel pods = PodModel.cpuBound(Distribution.lognormal(0.1, 0.5), FIVE_SECONDS);

    Outcome outcome = Simulation.run(fixed(RateSeries.steady(6, 40_000), pods, 1, 0), PEER, 1);

    assertThat(outcome.requests().meanLatency()).isCloseTo(0.1 / (1 - 0.6), withinPercentage(3));
    assertThat(outcome.pods().meanBusy()).isCloseTo(0.6, withinPercentage(1));
  }

  @Test
  void podsWithOneSlotWaitAsErlangsDelayFormulaSaysBehindEitherQueue() {
    PodModel pods = PodModel.cpuBound(Distribution.exponential(0.1), FIVE_SECONDS);
    Scenario scenario = fixed(RateSeries.steady(20, 10_000), pods, 3, 1);

    for (Policy policy : List.of(PEER, gateway(scenario))) {
      assertThat(Simulation.run(scenario, policy, 1).requests().meanLatency())
          .isCloseTo(0.1 + (4.0 / 9) / (30 - 20), withinPercentage(3));
    }
  }

  @Test
  void requestsThatOnlyWaitDoNotSlowEachOther() {
    PodModel pods = PodModel.ioBound(Distribution.fixed(0.5), FIVE_SECONDS);

    Outcome outcome = Simulation.run(fixed(RateSeries.steady(100, 60), pods, 1, 0), PEER, 1);

    assertThat(outcome.requests().p99()).isCloseTo(0.5, within(0.001));
  }

  @Test
  void aRequestFailsAtItsTimeoutAndOnlySojournKeepsItsSlotUntilThePodAnswers() {
    PodModel pods = PodModel.cpuBound(Distribution.fixed(20), FIVE_SECONDS);
    Scenario scenario = fixed(new RequestTimes(new double[] {0, 1, 35}, 100), pods, 1, 1);

    Outcome.Requests peer = Simulation.run(scenario, PEER, 1).requests();
    Outcome.Requests sojourn = Simulation.run(scenario, gateway(scenario), 1).requests();

    // The second fails at 31. Its pod would work on it until 40, and on the third until 60.
    assertThat(List.of(peer.failureRatio(), sojourn.failureRatio())).containsOnly(1.0 / 3);
    assertThat(peer.meanLatency()).isCloseTo((20 + 20) / 2.0, within(1e-9));
    assertThat(sojourn.meanLatency()).isCloseTo((20 + 25) / 2.0, within(1e-9));
  }

  @Test
  void sojournGivesUpOnAHungRequestATimeoutAfterItWasSent() {
    PodModel pods =
        PodModel.cpuBound(Distribution.fixed(10), FIVE_SECONDS)
            .withFaults(Fault.hang().between(5, 15));
    Scenario scenario = fixed(new RequestTimes(new double[] {0, 1, 35}, 100), pods, 1, 1);

    // The second is sent at 10 and given up at 40, so the third ends at 50.
    assertThat(Simulation.run(scenario, gateway(scenario), 1).requests().meanLatency())
        .isCloseTo((10 + 15) / 2.0, within(1e-9));
  }

  @Test
  void aPodIsPaidForFromItsOrderToTheEndOfItsDraining() {
    PodModel pods = PodModel.cpuBound(Distribution.fixed(20), FIVE_SECONDS);
    Scenario scenario = fixed(new RequestTimes(new double[] {0}, 100), pods, 1, 1);
    Policy briefly =
        (cluster, given, random) ->
            new Policy.Platform(
                PEER.install(cluster, given, random).router(),
                second -> cluster.scaleTo(second >= 2 && second < 10 ? 1 : 0, Pod.NEWEST_FIRST));

    Outcome outcome =
        Simulation.run(scenario.withLimits(new Limits(0, 1, 1, 30)).withInitialPods(0), briefly, 1);

    assertThat(outcome.pods().podSeconds()).isEqualTo(25);
    assertThat(outcome.requests().meanLatency()).isEqualTo(27);
  }

  @Test
  void windowsAreJudgedOneByOneAndEmptyOnesDoNotCount() {
    PodModel pods = PodModel.cpuBound(Distribution.fixed(0.6), FIVE_SECONDS);
    Scenario scenario = fixed(new RequestTimes(new double[] {10, 700, 700}, 900), pods, 1, 1);

    assertThat(Simulation.run(scenario, PEER, 1).score()).isEqualTo(new Score(1, 1.0 / 3, 0.5));
    assertThat(Simulation.run(scenario.withWarmUp(20), PEER, 1).score())
        .isEqualTo(new Score(1, 0.5, 0));
  }

  @Test
  void aSeedFixesTheRunAndGivesEveryPolicyTheSameRequests() {
    Scenario scenario = webFunction(RateSeries.ofBins(60, 10, 50, 5), 1);
    Outcome outcome = Simulation.run(scenario, SojournPolicy.of(scenario), 7);

    assertThat(Simulation.run(scenario, SojournPolicy.of(scenario), 7)).isEqualTo(outcome);
    assertThat(Simulation.run(scenario, SojournPolicy.of(scenario), 8)).isNotEqualTo(outcome);
    assertThat(Simulation.run(scenario, PEER, 7).requests().count())
        .isEqualTo(outcome.requests().count());
  }

  @Property(tries = 15, seed = "1")
  void theBestCaseIsNeverWorseThanTheFinalScore(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.3, max = 4) double target) {
    Scenario scenario = webFunction(RateSeries.ofBins(150, 5, 30, 0, 0, 0, 10, 2), 0);
    Policy policy = Peer.KNATIVE.policy(target);
    Score last = Simulation.run(scenario, policy, seed).score();

    assertThat(Simulation.scoreWhile(scenario, policy, seed, bound -> bound.isWithin(last)))
        .isEqualTo(last);
  }

  @Test
  void refusesARunThatWouldNotEnd() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> webFunction(RateSeries.steady(1e9, 3600), 1))
        .withMessageContaining("2000000000 requests");
  }

  private static Scenario fixed(Arrivals arrivals, PodModel pods, int count, int slots) {
    return new Scenario(
        arrivals, pods, new Limits(count, count, slots, 30), new Objective(1, 0.95), count, 0);
  }

  private static Policy gateway(Scenario scenario) {
    ScalingMode cheap = new ScalingMode.Target(ScalingMode.Metric.CONCURRENCY, 1);
    return SojournPolicy.of(scenario).withScaling(settings -> settings.withMode(cheap));
  }
}
