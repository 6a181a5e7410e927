package dev.sojourn.queueing.distribution;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The law of a duration in seconds. Instances are immutable. The factories throw {@link
 * IllegalArgumentException}, with a message fit for a user, unless the mean is above zero.
 */
public interface Distribution {
  static Distribution fixed(double value) {
    return new Fixed(value);
  }

  static Distribution exponential(double mean) {
    return new Exponential(mean);
  }

  /** With a coefficient of variation of 0 this is {@link #fixed}. */
  static Distribution lognormal(double mean, double cv) {
    return cv == 0 ? fixed(mean) : Lognormal.of(mean, cv);
  }

  /** Values in any order, each with a weight: a probability, or a histogram's count. */
  static Distribution discrete(double[] values, double[] weights) {
    return new Discrete(values, weights);
  }

  /** Each sample equally likely. */
  static Distribution empirical(double... samples) {
    double[] weights = new double[samples.length];
    Arrays.fill(weights, 1);
    return discrete(samples, weights);
  }

  double mean();

  /** The coefficient of variation: standard deviation over mean. */
  double cv();

  /** The probability of a value of at most {@code x}. */
  double cdf(double x);

  /** The least value whose {@link #cdf} reaches {@code probability}, which is from 0 to 1. */
  double quantile(double probability);

  default double sample(RandomGenerator random) {
    return quantile(random.nextDouble());
  }
}
