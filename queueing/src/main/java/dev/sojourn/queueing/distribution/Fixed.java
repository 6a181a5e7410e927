package dev.sojourn.queueing.distribution;

import dev.sojourn.queueing.internal.Require;
import java.util.random.RandomGenerator;

record Fixed(double mean) implements Distribution {
  Fixed {
    Require.positive("the duration", mean);
  }

  @Override
  public double cv() {
    return 0;
  }

  @Override
  public double cdf(double x) {
    return x >= mean ? 1 : 0;
  }

  @Override
  public double quantile(double probability) {
    Require.probability("the probability", probability);
    return mean;
  }

  @Override
  public double sample(RandomGenerator random) {
    return mean;
  }
}
