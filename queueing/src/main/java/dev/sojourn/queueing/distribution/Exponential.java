package dev.sojourn.queueing.distribution;

import dev.sojourn.queueing.internal.Require;
import java.util.random.RandomGenerator;

record Exponential(double mean) implements Distribution {
  Exponential {
    Require.positive("the mean", mean);
  }

  @Override
  public double cv() {
    return 1;
  }

  @Override
  public double cdf(double x) {
    return x <= 0 ? 0 : -Math.expm1(-x / mean);
  }

  @Override
  public double quantile(double probability) {
    return -mean * Math.log1p(-Require.probability("the probability", probability));
  }

  @Override
  public double sample(RandomGenerator random) {
    return mean * random.nextExponential();
  }
}
