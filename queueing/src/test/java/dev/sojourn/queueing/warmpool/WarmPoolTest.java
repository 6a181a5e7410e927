package dev.sojourn.queueing.warmpool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class WarmPoolTest {
  private static final WarmPool THESIS = new WarmPool(0.9, 1.991, 2.244, 1000);

  @Test
  void reproducesTheSimulatedPoolOfTheThesis() {
    PoolPrediction pool = THESIS.steadyState(600);

    assertThat(pool.meanInstances()).isCloseTo(7.658, within(0.001));
    assertThat(pool.meanRunning()).isCloseTo(1.792, within(0.001));
    assertThat(pool.meanIdle()).isCloseTo(5.868, within(0.005));
    assertThat(pool.coldStartProbability()).isCloseTo(0.00111, within(0.00001));
  }

  @Test
  void aFullPoolRejectsAsALossSystem() {
    PoolPrediction pool = new WarmPool(2, 1, 3, 2).steadyState(600);

    assertThat(pool.rejectionProbability()).isCloseTo(0.4, within(1e-9));
    assertThat(pool.meanResponseTime()).isCloseTo(1, within(1e-9));
  }

  @Test
  void onePlaceWarmsAsATwoStateChain() {
    double up = 1 / (1 / 0.01 + 3);
    double down = 0.01 / 1.01 / Math.expm1(0.01 / 1.01 * 61);

    assertThat(new WarmPool(0.01, 1, 3, 1).after(50, 0, 60).meanInstances())
        .isCloseTo(up / (up + down) * -Math.expm1(-(up + down) * 50), within(1e-6));
  }

  @Test
  void theTransientStartsWhereToldAndEndsInTheSteadyState() {
    assertThat(THESIS.after(0, 0, 600).coldStartProbability()).isEqualTo(1);
    assertThat(THESIS.after(0, 500, 600).meanInstances()).isEqualTo(500);
    assertThat(THESIS.after(1e7, 500, 600).meanInstances())
        .isCloseTo(THESIS.steadyState(600).meanInstances(), within(1e-6));
  }

  @Test
  void findsTheLeastKeepWarmTimeOrNone() {
    double least = THESIS.leastKeepWarm(0.01).orElseThrow();

    assertThat(THESIS.steadyState(least).coldStartProbability()).isBetween(0.00999, 0.01);
    assertThat(THESIS.leastKeepWarm(1)).hasValue(0);
    assertThat(THESIS.leastKeepWarm(1e-12)).isEmpty();
  }

  @Test
  void aLargePoolHoldsItsLoad() {
    PoolPrediction pool = new WarmPool(20_000, 2, 3, 100_000).steadyState(600);

    assertThat(pool.meanRunning()).isCloseTo(40_000, withinPercentage(0.1));
    assertThat(pool.meanInstances()).isBetween(40_000.0, 41_000.0);
  }
}
