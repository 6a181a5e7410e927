package dev.sojourn.queueing.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DistributionTest {
  static Stream<Distribution> laws() {
    return Stream.of(
        Distribution.fixed(0.1),
        Distribution.exponential(0.1),
        Distribution.lognormal(0.1, 0.5),
        Distribution.discrete(new double[] {0.055, 0.005}, new double[] {0.1, 0.9}),
        Distribution.empirical(3, 1, 2, 2));
  }

  @ParameterizedTest
  @MethodSource("laws")
  void samplesHaveTheStatedMomentsAndQuantiles(Distribution law) {
    var random = new SplittableRandom(1);
    var sampled =
        Distribution.empirical(
            DoubleStream.generate(() -> law.sample(random)).limit(50_000).toArray());

    assertThat(sampled.mean()).isCloseTo(law.mean(), withinPercentage(2));
    assertThat(sampled.cv()).isCloseTo(law.cv(), within(0.03));
    assertThat(sampled.quantile(0.95)).isCloseTo(law.quantile(0.95), withinPercentage(2));
    assertThat(sampled.cdf(law.mean())).isCloseTo(law.cdf(law.mean()), within(0.01));
  }

  @Test
  void lognormalAgreesWithTheLibrary() {
    double variance = Math.log(1.25);
    var library = new LogNormalDistribution(Math.log(0.1) - variance / 2, Math.sqrt(variance));
    for (double x = 0.001; x < 10; x *= 1.07) {
      assertThat(Distribution.lognormal(0.1, 0.5).cdf(x))
          .isCloseTo(library.cumulativeProbability(x), within(1e-10));
    }
  }

  @Test
  void aQuantileOnAStepIsTheLowerValue() {
    var law = Distribution.discrete(new double[] {1, 2, 3}, new double[] {0.7, 0.2, 0.1});

    assertThat(Stream.of(0.0, 0.7, 0.9, 0.91, 1.0).map(law::quantile))
        .containsExactly(1.0, 1.0, 2.0, 3.0, 3.0);
  }

  @Test
  void refusesWhatIsNoDuration() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Distribution.exponential(Double.NaN))
        .withMessage("the mean must be above 0, not NaN");
    assertThatIllegalArgumentException().isThrownBy(() -> Distribution.empirical(1, -1));
    assertThatIllegalArgumentException().isThrownBy(Distribution::empirical);
  }
}
