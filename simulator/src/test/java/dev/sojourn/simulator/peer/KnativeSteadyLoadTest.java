package dev.sojourn.simulator.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.study.Estimate;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The expected values were measured on real Knative; see docs/benchmarks/autoscaling.md. */
class KnativeSteadyLoadTest {
  /** The function listened after 5 s, and Knative takes 0.9 s to start one that needs none. */
  private static final Scenario STEADY =
      new Scenario(
          RateSeries.steady(25, 400),
          PodModel.cpuBound(Distribution.lognormal(0.1, 0.5), Distribution.fixed(5.9)),
          new Limits(1, 16, 4, 300),
          new Objective(0.5, 0.95),
          2,
          80);

  @Test
  void theDefaultsCycleBetweenTheMaximumAndTwoPods() {
    List<Outcome> runs = runs(Peer.KNATIVE, Peer.KNATIVE.defaultTarget(STEADY));

    assertThat(mean(runs, run -> run.score().meanReplicas())).isCloseTo(13.7, withinPercentage(7));
    assertThat(mean(runs, run -> run.requests().p95())).isCloseTo(2.9, withinPercentage(25));
    assertThat(mean(runs, run -> run.score().missRatio())).isCloseTo(0.21, withinPercentage(30));
    List<Outcome.Step> steps = runs.get(0).timeline();
    int collapses = 0;
    int secondsHigh = 0;
    for (Outcome.Step step : steps.subList(80, steps.size())) {
      secondsHigh += step.ordered() >= 13 ? 1 : 0;
      if (step.ordered() <= 2 && secondsHigh > 0) {
        assertThat(secondsHigh).isGreaterThan(60);
        secondsHigh = 0;
        collapses++;
      }
    }
    assertThat(collapses).isGreaterThanOrEqualTo(3);
  }

  @Test
  void aRequestRateTargetOfTenStaysAtFourPods() {
    List<Outcome> runs = runs(Peer.KNATIVE_RPS, 0.7 * 10);

    assertThat(runs).allSatisfy(run -> assertThat(run.pods().timeShares()).hasSize(5));
    assertThat(mean(runs, run -> run.score().meanReplicas())).isCloseTo(4, withinPercentage(0.1));
    assertThat(mean(runs, run -> run.requests().p95())).isCloseTo(0.38, withinPercentage(10));
    assertThat(mean(runs, run -> run.score().missRatio())).isCloseTo(0.019, withinPercentage(30));
  }

  private static List<Outcome> runs(Peer peer, double target) {
    return LongStream.rangeClosed(1, 8)
        .mapToObj(seed -> Simulation.run(STEADY, peer.policy(target), seed))
        .toList();
  }

  private static double mean(List<Outcome> runs, ToDoubleFunction<Outcome> figure) {
    return Estimate.of(runs, figure).mean();
  }
}
