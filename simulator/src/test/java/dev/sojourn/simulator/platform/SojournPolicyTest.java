package dev.sojourn.simulator.platform;

import static dev.sojourn.simulator.Scenarios.FIVE_SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.BatchArrivals;
import dev.sojourn.simulator.arrival.MergedArrivals;
import dev.sojourn.simulator.arrival.PeriodicArrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.ServiceTime;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Peer;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ways in which autoscalers have failed their users. */
class SojournPolicyTest {
  private final List<Decision> decisions = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void steadyLoadOnSlowCpuBoundPodsHoldsWithinOnePodWhereKnativeSwings(long seed) {
    Scenario scenario =
        scenario(RateSeries.steady(8, 900), Distribution.lognormal(0.5, 0.3), 5, 2.5)
            .withWarmUp(300);

    Outcome sojourn = run(scenario, seed);
    Outcome knative = Simulation.run(scenario, Peer.KNATIVE.policy(0.7 * 5), seed);

    assertThat((double) settled(sojourn).getMax())
        .isLessThanOrEqualTo(Math.rint(settled(sojourn).getAverage()) + 1);
    assertThat((double) settled(sojourn).getMin())
        .isGreaterThanOrEqualTo(Math.rint(settled(sojourn).getAverage()) - 1);
    assertThat(sojourn.score().missRatio()).isLessThanOrEqualTo(0.05);
    assertThat(settled(knative).getMax() - settled(knative).getMin()).isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.025, 0.035})
  void burstsThatAnAverageHidesAreStillServedWithinTheSlo(double slo) {
    Arrivals arrivals =
        new MergedArrivals(
            new PeriodicArrivals(0.01, 600), new BatchArrivals(new PeriodicArrivals(1, 600), 10));
    Scenario scenario = scenario(arrivals, Distribution.fixed(0.01), 1, slo).withWarmUp(120);

    Outcome sojourn = run(scenario, 1);
    Outcome knative = Simulation.run(scenario, Peer.KNATIVE_RPS.policy(70), 1);

    assertThat(sojourn.score().missRatio()).isLessThanOrEqualTo(0.05);
    assertThat(sojourn.score().meanReplicas()).isLessThan(11);
    assertThat(knative.score().missRatio()).isGreaterThan(0.05);
  }

  @Test
  void oneLongRequestStartsOnePodWhereKnativeStartsTwo() {
    Scenario scenario =
        scenario(new RequestTimes(new double[] {10}, 400), Distribution.fixed(300), 1, 400);

    Outcome sojourn = run(scenario, 1);

    assertThat(sojourn.pods().started()).isEqualTo(1);
    assertThat(sojourn.score().missRatio()).isZero();
    assertThat(Simulation.run(scenario, Peer.KNATIVE.policy(0.7), 1).pods().started()).isEqualTo(2);
  }

  @Test
  void fiveLongJobsGetNoMoreThanAPodEachAndAReasonForEveryCount() {
    Outcome outcome = run(fiveJobs(120), 1);

    assertThat(outcome.requests().failureRatio()).isZero();
    assertThat(outcome.pods().started()).isLessThanOrEqualTo(5);
    assertThat(decisions).allSatisfy(decision -> assertThat(decision.replicas()).isBetween(0, 5));
    assertThat(decisions).allMatch(Decision::sloAttainable);
    for (int i = 1; i < decisions.size(); i++) {
      if (decisions.get(i).replicas() != decisions.get(i - 1).replicas()) {
        assertThat(decisions.get(i).reason())
            .isNotBlank()
            .isNotEqualTo(decisions.get(i - 1).reason());
      }
    }
  }

  @Test
  void anSloBelowTheServiceTimeIsReportedAndDoesNotRunAway() {
    run(fiveJobs(10), 1);

    Decision last = decisions.get(decisions.size() - 1);
    assertThat(last.sloAttainable()).isFalse();
    assertThat(last.leastLatency()).isBetween(50.0, 90.0);
    assertThat(decisions).allSatisfy(decision -> assertThat(decision.replicas()).isBetween(0, 5));
  }

  @Test
  void batchingServesOnOnePodWhatWouldNeedFour() {
    Scenario scenario =
        new Scenario(
            RateSeries.steady(100, 600),
            new PodModel(
                ServiceTime.linear(Distribution.lognormal(0.04, 0.1), 0.001),
                1,
                FIVE_SECONDS,
                null),
            new Limits(1, 100, 0, 30),
            new Objective(0.5, 0.95),
            1,
            300);

    Outcome outcome =
        Simulation.run(
            scenario,
            SojournPolicy.of(scenario).withDispatch(rules -> rules.withBatching(64, 0.95)),
            1);

    assertThat(outcome.score().meanReplicas()).isLessThanOrEqualTo(1.1);
    assertThat(outcome.score().missRatio()).isLessThanOrEqualTo(0.05);
    assertThat(outcome.requests().meanBatchSize()).isGreaterThan(4);
  }

  private Outcome run(Scenario scenario, long seed) {
    return Simulation.run(
        scenario,
        SojournPolicy.of(scenario).observedBy((decision, time) -> decisions.add(decision)),
        seed);
  }

  /** Jobs of a minute, with nothing set but the SLO. */
  private static Scenario fiveJobs(double slo) {
    Arrivals arrivals = new RequestTimes(new double[] {10, 13, 17, 20, 24}, 400);
    return scenario(arrivals, Distribution.fixed(60), 0, slo);
  }

  private static Scenario scenario(Arrivals arrivals, Distribution work, int slots, double slo) {
    return new Scenario(
        arrivals,
        PodModel.cpuBound(work, FIVE_SECONDS),
        new Limits(0, 100, slots, 600),
        new Objective(slo, 0.95),
        0,
        0);
  }

  private static IntSummaryStatistics settled(Outcome outcome) {
    return outcome.timeline().stream()
        .filter(step -> step.time() > 300)
        .mapToInt(Outcome.Step::ordered)
        .summaryStatistics();
  }
}
