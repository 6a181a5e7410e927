package dev.sojourn.simulator.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecurringPeaksTest {
  private static final int HOUR = 3600;

  @Test
  void onTheSecondDayAnHourlyPeakFindsItsPodsAndTheyDoNotStay() {
    Scenario scenario = hourly(2, 48).withWarmUp(24 * HOUR);

    Score score = Simulation.run(scenario, SojournPolicy.of(scenario), 1).score();

    assertThat(score.missRatio()).isLessThanOrEqualTo(0.05);
    assertThat(score.meanReplicas()).isLessThanOrEqualTo(5);
  }

  @Test
  void aFunctionAtZeroIsWokenAheadOfItsPeak() {
    Decisions run = Decisions.of(hourly(0, 6));

    assertThat(run.at(5 * HOUR - 100).replicas()).isZero();
    assertThat(run.at(5 * HOUR - 60).replicas()).isBetween(10, 14);
    assertThat(run.at(5 * HOUR - 60).reason())
        .containsPattern("ahead of a peak of (29|30)[.0-9]* requests/s more that recurs each hour");
    assertThat(run.missRatio(5 * HOUR - 60, 6 * HOUR)).isLessThan(0.05);
  }

  /**
   * Requests of 300 ms, 30 a second in the first three minutes of each hour. Pods take a minute.
   */
  private static Scenario hourly(double between, int hours) {
    double[] rates =
        IntStream.range(0, 20 * hours).mapToDouble(i -> i % 20 == 0 ? 30 : between).toArray();
    return Scenario.running(
        RateSeries.ofBins(180, rates),
        PodModel.cpuBound(Distribution.lognormal(0.3, 0.5), Distribution.fixed(60)).withStopTime(5),
        new Limits(0, 100, 4, 30),
        new Objective(1.5, 0.95));
  }
}
