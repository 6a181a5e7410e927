package dev.sojourn.simulator.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.autoscaler.KeepWarm;
import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.arrival.PeriodicArrivals;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import org.junit.jupiter.api.Test;

class AutoKeepWarmTest {
  private static final double SECONDS = 20_000;

  @Test
  void poissonArrivalsGetAboutTheGapThatOnlyTheBudgetsShareOfGapsExceeds() {
    Scenario scenario = scenario(RateSeries.steady(0.1, SECONDS));
    SojournPolicy policy =
        SojournPolicy.of(scenario)
            .withScaling(s -> s.withMode(new ScalingMode.Target(ScalingMode.Metric.CONCURRENCY, 1)))
            .withScaling(ScalingSettings::withAutoKeepWarm);

    Decisions run = Decisions.of(scenario, policy);

    // Each cold start also catches the 0.2 requests that come while the pod starts.
    assertThat(run.at(SECONDS).keepWarm().seconds())
        .isCloseTo(Math.log(1.2 / 0.05) / 0.1, withinPercentage(15));
    assertWithinBudget(run);
  }

  @Test
  void perRequestPodsStayWithinTheBudgetToo() {
    Scenario scenario = scenario(RateSeries.steady(0.5, SECONDS));
    SojournPolicy policy =
        SojournPolicy.of(scenario).perRequest().withScaling(ScalingSettings::withAutoKeepWarm);

    assertWithinBudget(Decisions.of(scenario, policy));
  }

  @Test
  void aScheduledJobIsKeptWarmForJustItsPeriod() {
    Scenario scenario = scenario(new PeriodicArrivals(45, 5000));

    Decisions run =
        Decisions.of(
            scenario, SojournPolicy.of(scenario).withScaling(ScalingSettings::withAutoKeepWarm));

    assertThat(run.at(100).keepWarm().seconds()).isEqualTo(600);
    assertThat(run.at(5000).keepWarm().seconds()).isBetween(43.0, 50.0);
    assertThat(run.outcome().pods().started()).isEqualTo(1);
  }

  @Test
  void theColdStartsOfAGivenTimeArePredicted() {
    Scenario scenario = scenario(RateSeries.steady(0.1, SECONDS));
    SojournPolicy policy =
        SojournPolicy.of(scenario)
            .withScaling(s -> s.withMode(new ScalingMode.Target(ScalingMode.Metric.CONCURRENCY, 1)))
            .withScaling(s -> s.withKeepWarm(20));

    KeepWarm keepWarm = Decisions.of(scenario, policy).at(SECONDS).keepWarm();

    assertThat(keepWarm.observedColdStarts()).isGreaterThan(0.1);
    assertThat(keepWarm.predictedColdStarts())
        .isCloseTo(keepWarm.observedColdStarts(), withinPercentage(20));
  }

  private static void assertWithinBudget(Decisions run) {
    KeepWarm keepWarm = run.at(SECONDS).keepWarm();
    assertThat(run.outcome().score().missRatio()).isLessThan(0.05);
    assertThat(keepWarm.observedColdStarts()).isBetween(0.02, 0.05);
  }

  private static Scenario scenario(Arrivals arrivals) {
    PodModel pods = PodModel.ioBound(Distribution.fixed(0.2), Distribution.fixed(2));
    return new Scenario(arrivals, pods, new Limits(0, 100, 1, 30), new Objective(1, 0.95), 0, 0);
  }
}
