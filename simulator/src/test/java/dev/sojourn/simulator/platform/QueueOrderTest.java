package dev.sojourn.simulator.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.QueueOrder;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.RequestHistory;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.cluster.Simulation.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pods of one core that serve 10 requests a second each, with an SLO of 500 ms. */
class QueueOrderTest {
  private static final Distribution WORK = Distribution.lognormal(0.1, 0.3);

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 2", "1, 3", "4, 1", "4, 2", "4, 3"})
  void anOverloadAtTheMaximumMakesOnlyTheExcessLate(int concurrency, long seed) {
    RateSeries load = new RateSeries(new double[] {0, 60, 80, 200}, new double[] {12, 60, 12});
    Scenario scenario = scenario(load, new Limits(2, 2, concurrency, 30), 5);

    RequestHistory deadline = run(scenario, QueueOrder.DEADLINE, seed).requests();
    RequestHistory fifo = run(scenario, QueueOrder.FIFO, seed).requests();

    RequestHistory during = deadline.between(60, 80);
    assertThat((double) during.count() - during.misses()).isGreaterThan(0.9 * 20 * 20);
    assertThat(deadline.between(85, 95).missRatio()).isLessThan(0.05);
    assertThat(deadline.between(85, 145).missRatio()).isLessThan(0.05);
    assertThat(fifo.between(85, 145).missRatio()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"1, 15, 20", "1, 17, 25", "4, 15, 25", "1, 8, 28"})
  void aColdStartLosesNoRequestThatFifoServes(int concurrency, double rate, double start) {
    Scenario scenario =
        scenario(RateSeries.steady(rate, 300), new Limits(0, 2, concurrency, 30), start);

    for (long seed = 1; seed <= 3; seed++) {
      assertThat(run(scenario, QueueOrder.DEADLINE, seed).outcome().requests().failureRatio())
          .isLessThanOrEqualTo(
              run(scenario, QueueOrder.FIFO, seed).outcome().requests().failureRatio());
    }
  }

  @ParameterizedTest
  @CsvSource({"24, 4, 1", "30, 4, 2", "60, 4, 3", "30, 0, 1", "60, 0, 1"})
  void anOverloadFromTheFirstSecondIsNotTakenForASlowFunction(
      double rate, int concurrency, long seed) {
    Scenario scenario =
        scenario(RateSeries.steady(rate, 120), new Limits(2, 2, concurrency, 30), 5);

    RequestHistory later = run(scenario, QueueOrder.DEADLINE, seed).requests().between(30, 120);

    assertThat((double) later.count() - later.misses()).isGreaterThan(0.85 * 20 * 90);
    assertThat(Decisions.of(scenario).at(120).leastLatency()).isLessThan(0.25);
  }

  @Test
  void tryingSingleRequestsCostsAFunctionThatWaitsLittle() {
    Scenario scenario =
        new Scenario(
            RateSeries.steady(40, 120),
            PodModel.ioBound(Distribution.lognormal(0.3, 0.1), Distribution.fixed(5)),
            new Limits(2, 2, 4, 30),
            new Objective(0.5, 0.95),
            2,
            0);

    RequestHistory all = run(scenario, QueueOrder.DEADLINE, 1).requests();

    assertThat((double) all.count() - all.misses()).isGreaterThan(0.9 * 8 / 0.3 * 120);
  }

  @Test
  void aGenerousConcurrencyOnOneCoreCostsLittle() {
    RateSeries load = RateSeries.steady(37, 600);
    Scenario four = scenario(load, new Limits(4, 4, 4, 30), 5);

    assertThat(run(four, QueueOrder.DEADLINE, 1).requests().missRatio()).isLessThan(0.025);
    assertThat(run(four, QueueOrder.FIFO, 1).requests().missRatio()).isGreaterThan(0.15);
  }

  private static Scenario scenario(RateSeries load, Limits limits, double start) {
    return new Scenario(
        load,
        PodModel.cpuBound(WORK, Distribution.fixed(start)),
        limits,
        new Objective(0.5, 0.95),
        limits.minReplicas(),
        0);
  }

  private static Recording run(Scenario scenario, QueueOrder order, long seed) {
    return Simulation.record(
        scenario,
        SojournPolicy.of(scenario).withDispatch(rules -> rules.withQueueOrder(order)),
        seed);
  }
}
