package dev.sojourn.queueing.distribution;

import dev.sojourn.queueing.internal.Gaussian;
import dev.sojourn.queueing.internal.Require;
import java.util.random.RandomGenerator;

/** {@code mu} and {@code sigma} are the mean and the standard deviation of the logarithm. */
record Lognormal(double mean, double cv, double mu, double sigma) implements Distribution {
  static Lognormal of(double mean, double cv) {
    Require.positive("the mean", mean);
    Require.nonNegative("the coefficient of variation", cv);
    Require.that(cv <= 1000, "the coefficient of variation must be at most 1000, not " + cv);
    // The square of a tiny cv underflows, and there sigma equals cv.
    double sigma = cv < 1e-8 ? cv : Math.sqrt(Math.log1p(cv * cv));
    return new Lognormal(mean, cv, Math.log(mean) - sigma * sigma / 2, sigma);
  }

  @Override
  public double cdf(double x) {
    return x <= 0 ? 0 : Gaussian.cdf((Math.log(x) - mu) / sigma);
  }

  @Override
  public double quantile(double probability) {
    Require.probability("the probability", probability);
    return Math.exp(mu + sigma * Gaussian.quantile(probability));
  }

  @Override
  public double sample(RandomGenerator random) {
    return Math.exp(mu + sigma * random.nextGaussian());
  }
}
