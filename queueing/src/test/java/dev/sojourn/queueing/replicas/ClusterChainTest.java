package dev.sojourn.queueing.replicas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterChainTest {
  private static ObservedMetric concurrency(double rate, double noise) {
    return new ObservedMetric(pods -> rate * (0.7587 + 0.48814 * rate / pods), noise);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 1, 0.07, 1",
    "3, 1, 0.3, 30",
    "20, 10, 0.2, 1",
    "20, 10, 0.2, 20",
    "9, 1, 0.1, 5"
  })
  void agreesWithTheFullChain(double rate, double target, double noise, double podStart) {
    var chain =
        new ClusterChain(
            concurrency(rate, noise),
            new Evaluator(0.7 * target, 1, 14, 2),
            new Provisioning(2, podStart, 0.5));
    double[] full = iterateFullChain(chain);
    SteadyState solved = chain.solve();

    for (int pods = 1; pods <= 14; pods++) {
      int count = pods;
      assertThat(solved.expectation(ready -> ready == count ? 1 : 0))
          .isCloseTo(full[pods], within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "20"})
  void aSampledBandAgreesWithASimulation(double podStart) {
    var random = new SplittableRandom(1);
    int ready = 500;
    double[] seen = new double[30_000];
    for (int step = 0; step < seen.length; step++) {
      int gap = (int) Math.ceil(500 + 50 * random.nextGaussian()) - ready;
      double chance = 1 - Math.exp(-2 / (gap > 0 ? podStart : 0.5));
      ready +=
          Integer.signum(gap) * (int) random.doubles(Math.abs(gap)).filter(u -> u < chance).count();
      seen[step] = ready;
    }
    var simulated = Distribution.empirical(seen);

    SteadyState solved =
        new ClusterChain(
                ObservedMetric.of(500, 0.1),
                new Evaluator(1, 1, 1000),
                new Provisioning(2, podStart, 0.5))
            .solve();

    double mean = solved.meanReady();
    assertThat(mean).isCloseTo(simulated.mean(), withinPercentage(0.3));
    assertThat(Math.sqrt(solved.expectation(pods -> Math.pow(pods / mean - 1, 2))))
        .isCloseTo(simulated.cv(), withinPercentage(5));
    assertThat(solved.meanOrdered()).isCloseTo(500.5, within(0.1));
  }

  @Test
  void withoutNoiseTheOrderIsTheCeiling() {
    var chain =
        new ClusterChain(ObservedMetric.of(10, 0), new Evaluator(3, 1, 50), Provisioning.KNATIVE);

    assertThat(chain.solve().meanReady()).isEqualTo(4);
  }

  @Property(seed = "1", tries = 60)
  void staysWithinTheLimits(
      @ForAll @DoubleRange(min = 0.01, max = 5000) double rate,
      @ForAll @DoubleRange(max = 1) double noise,
      @ForAll @DoubleRange(max = 300) double podStart,
      @ForAll @IntRange(min = 2, max = 2000) int max) {
    SteadyState solved =
        new ClusterChain(
                concurrency(rate, noise),
                new Evaluator(2, 2, max, 2),
                new Provisioning(2, podStart, 0.5))
            .solve();

    assertThat(solved.meanReady()).isBetween(2 - 1e-9, max + 1e-9);
    assertThat(solved.meanOrdered()).isBetween(2 - 1e-9, max + 1e-9);
  }

  /** The thesis's equation 4.7 on every state, from the library's laws. */
  private static double[] iterateFullChain(ClusterChain chain) {
    int max = chain.evaluator().maxReplicas();
    double[][] orders = new double[max + 1][max + 1];
    double[][][] moves = new double[max + 1][max + 1][max + 1];
    for (int ready = 1; ready <= max; ready++) {
      double mean = chain.metric().meanTotal().applyAsDouble(ready) / chain.evaluator().target();
      var normal = new NormalDistribution(mean, mean * chain.metric().noise());
      for (int order = 1; order <= max; order++) {
        orders[ready][Math.max(order, ready / 2)] +=
            (order == max ? 1 : normal.cumulativeProbability(order))
                - (order == 1 ? 0 : normal.cumulativeProbability(order - 1));
        int gap = order - ready;
        double time = gap > 0 ? chain.provisioning().podStart() : chain.provisioning().podStop();
        var binomial = new BinomialDistribution(Math.abs(gap), 1 - Math.exp(-2 / time));
        for (int done = 0; done <= Math.abs(gap); done++) {
          moves[order][ready][ready + Integer.signum(gap) * done] = binomial.probability(done);
        }
      }
    }
    double[][] law = new double[max + 1][max + 1];
    law[1][1] = 1;
    for (int step = 0; step < 600; step++) {
      double[][] next = new double[max + 1][max + 1];
      for (int ready = 1; ready <= max; ready++) {
        for (int order = 1; order <= max; order++) {
          for (int nextReady = 1; nextReady <= max; nextReady++) {
            for (int nextOrder = 1; nextOrder <= max; nextOrder++) {
              next[nextReady][nextOrder] +=
                  law[ready][order] * orders[ready][nextOrder] * moves[order][ready][nextReady];
            }
          }
        }
      }
      law = next;
    }
    return Arrays.stream(law).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
  }
}
