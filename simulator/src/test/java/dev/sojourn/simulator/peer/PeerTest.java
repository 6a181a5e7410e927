package dev.sojourn.simulator.peer;

import static dev.sojourn.simulator.Scenarios.webFunction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.BatchArrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.ServiceTime;
import dev.sojourn.simulator.cluster.Simulation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerTest {
  @Test
  void knativeWakesAtOnceAndReachesZeroAboutAMinuteAfterTheLastRequest() {
    Scenario scenario = webFunction(new RequestTimes(new double[] {100.5}, 300), 0);

    Outcome outcome = Simulation.run(scenario, Peer.KNATIVE.policy(2.8), 1);

    assertThat(outcome.requests().coldStartProbability()).isEqualTo(1);
    assertThat(outcome.requests().meanLatency()).isBetween(5.0, 5.4);
    assertThat(outcome.pods().started()).isEqualTo(1);
    assertThat(outcome.pods().podSeconds()).isBetween(60.0, 70.0);
  }

  @Test
  void theHpaSettlesWhereCpuUseMeetsItsTargetAndNeverReachesZero() {
    Scenario scenario = webFunction(RateSeries.ofBins(600, 100, 0), 0);

    List<Outcome.Step> steps = Simulation.run(scenario, Peer.HPA.policy(0.5), 1).timeline();

    assertThat(steps.get(250).ordered()).isBetween(19, 22);
    assertThat(steps.get(steps.size() - 1).ordered()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"KNATIVE_RPS, 5", "KNATIVE, 0.5", "HPA, 0.5"})
  void aHoldKeepsThePodsThatLongAndTheMinimumForEver(Peer peer, double target) {
    Scenario scenario = webFunction(RateSeries.ofBins(250, 50, 0, 0, 0, 0, 0, 0, 0), 0);
    PeerSetting setting = new PeerSetting(peer, target, 3, 500, 4);

    List<Outcome.Step> steps =
        Simulation.run(setting.applyTo(scenario), setting.policy(), 1).timeline();

    // A step is two seconds.
    assertThat(steps.get(350).ordered()).isGreaterThanOrEqualTo(10);
    assertThat(steps.get(425).ordered()).isLessThan(steps.get(350).ordered());
    assertThat(steps.get(999).ordered()).isEqualTo(3);
  }

  @Test
  void aFixedCountRunsFromTheStartWhateverTheLoad() {
    Scenario scenario = webFunction(RateSeries.ofBins(100, 100, 0), 0);
    PeerSetting setting = PeerSetting.at(Peer.FIXED, 6, scenario);

    Outcome outcome = Simulation.run(setting.applyTo(scenario), setting.policy(), 1);

    assertThat(outcome.score().meanReplicas()).isCloseTo(6, within(1e-9));
    assertThat(outcome.pods().started()).isZero();
  }

  @Test
  void theClairvoyantHasItsPodsReadyWhenASurgeBegins() {
    Scenario scenario = webFunction(RateSeries.ofBins(100, 1, 160, 1), 1);

    Outcome outcome = Simulation.run(scenario, Peer.CLAIRVOYANT.policy(0.5), 1);

    assertThat(outcome.timeline().get(90).ordered()).isEqualTo(1);
    assertThat(outcome.timeline().get(100).ready()).isEqualTo(16 + 4);
    assertThat(outcome.timeline().get(203).ordered()).isEqualTo(1);
    assertThat(outcome.score().missRatio()).isLessThan(0.01);
  }

  @Test
  void aFixedBatcherSendsAFullBatchAtOnceAndTheRestAfterItsDelay() {
    Scenario scenario =
        new Scenario(
            new BatchArrivals(new RequestTimes(new double[] {1}, 10), 6),
            new PodModel(
                ServiceTime.linear(Distribution.fixed(0.1), 0.01), 1, PodModel.AT_ONCE, null),
            new Limits(1, 1, 0, 30),
            new Objective(1, 0.95),
            1,
            0);

    Outcome outcome =
        Simulation.run(scenario, new FixedBatching(4, 2).scaledBy(Peer.KNATIVE, 70), 1);

    assertThat(outcome.requests().meanBatchSize()).isEqualTo(3);
    assertThat(outcome.requests().meanLatency()).isCloseTo((4 * 0.13 + 2 * 2.11) / 6, within(1e-9));
  }
}
