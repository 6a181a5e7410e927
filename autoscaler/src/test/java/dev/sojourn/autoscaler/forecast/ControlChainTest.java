package dev.sojourn.autoscaler.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.replicas.ClusterChain;
import dev.sojourn.queueing.replicas.Evaluator;
import dev.sojourn.queueing.replicas.ObservedMetric;
import dev.sojourn.queueing.replicas.Provisioning;
import dev.sojourn.queueing.replicas.SteadyState;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class ControlChainTest {
  private static final double[] PODS = IntStream.rangeClosed(1, 20).asDoubleStream().toArray();

  /** Level i needs so many pods, and each that is missing costs the price. */
  private static ControlChain.Load load(
      double[][] moves, IntToDoubleFunction needed, double price) {
    return new ControlChain.Load() {
      @Override
      public void moves(int level, double[] next) {
        System.arraycopy(moves[level], 0, next, 0, next.length);
      }

      @Override
      public void harm(int level, double[] cost) {
        Arrays.setAll(cost, size -> price * Math.max(0, needed.applyAsDouble(level) - PODS[size]));
      }
    };
  }

  private static ControlChain solved(int levels, ControlChain.Load load, double stop) {
    ControlChain chain = new ControlChain(levels, PODS);
    for (int sweep = 0; sweep < 200; sweep++) {
      chain.improve(load, 0.95, stop);
    }
    return chain;
  }

  private static ControlChain onOff(double switching, double stop) {
    double[][] moves = {{1 - switching, switching}, {switching, 1 - switching}};
    return solved(2, load(moves, level -> level == 0 ? 2 : 12, 20), stop);
  }

  @Test
  void lastingLevelsAreFollowedAndShortBurstsGetAFixedCount() {
    ControlChain lasting = onOff(0.01, 0);
    ControlChain bursty = onOff(0.3, 0);

    assertThat(List.of(lasting.high(0), lasting.low(1))).containsExactly(2.0, 12.0);
    assertThat(List.of(bursty.low(0), bursty.high(1))).containsExactly(12.0, 12.0);
  }

  @Test
  void aDearStopWidensTheBand() {
    assertThat(onOff(0.04, 0).high(0)).isEqualTo(2);

    ControlChain dear = onOff(0.04, 15);
    assertThat(List.of(dear.low(0), dear.high(0))).containsExactly(2.0, 12.0);
  }

  /**
   * The thesis draws each observation anew and orders its ceiling. Under such a load the levels
   * here have the law of its pods, and the solved order is the quantile of that law at which one
   * more pod no longer pays for itself.
   */
  @Test
  void withoutMemoryItAgreesWithTheThesissChain() {
    var metric = new NormalDistribution(9.3, 9.3 * 0.15);
    double[] levels =
        IntStream.range(0, 20).mapToDouble(i -> metric.probability(i, i + 1)).toArray();
    double[][] moves = Stream.generate(() -> levels).limit(20).toArray(double[][]::new);
    SteadyState thesis =
        new ClusterChain(
                ObservedMetric.of(9.3, 0.15), new Evaluator(1, 1, 20), new Provisioning(10, 0, 0))
            .solve();

    ControlChain.Load load = load(moves, level -> level + 1, 20);
    ControlChain chain = solved(20, load, 0);
    double[][] shares = chain.occupancy(load, 9, 9, 2000);

    for (int pods = 5; pods <= 14; pods++) {
      int wanted = pods;
      assertThat(Arrays.stream(shares[pods - 1]).sum())
          .isCloseTo(thesis.expectation(ready -> ready == wanted ? 1 : 0), within(0.002));
    }
    int order = (int) chain.low(9);
    double worthOfAPod = 1 / (0.95 * 20);
    assertThat(thesis.expectation(needed -> needed > order ? 1 : 0)).isLessThan(worthOfAPod);
    assertThat(thesis.expectation(needed -> needed >= order ? 1 : 0)).isGreaterThan(worthOfAPod);
  }
}
