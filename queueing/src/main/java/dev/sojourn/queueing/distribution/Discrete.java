package dev.sojourn.queueing.distribution;

import dev.sojourn.queueing.internal.Require;
import java.util.Arrays;
import java.util.stream.IntStream;

final class Discrete implements Distribution {
  /** Sums of weights are rounded: 0.7 + 0.2 must still reach the 0.9 quantile. */
  private static final double ROUNDING = 1e-12;

  private final double[] values;
  private final double[] cumulative;
  private final double mean;
  private final double cv;

  Discrete(double[] unsorted, double[] weights) {
    Require.that(unsorted.length == weights.length, "each value needs one weight");
    double total = 0;
    for (int i = 0; i < unsorted.length; i++) {
      Require.nonNegative("a value", unsorted[i]);
      total += Require.nonNegative("a weight", weights[i]);
    }
    Require.that(total > 0, "a distribution needs at least one value with a weight above 0");
    values = distinctValues(unsorted, weights);
    cumulative = new double[values.length];
    double first = 0;
    double second = 0;
    for (int i = 0; i < unsorted.length; i++) {
      if (weights[i] > 0) {
        double value = Math.abs(unsorted[i]);
        cumulative[Arrays.binarySearch(values, value)] += weights[i];
        first += weights[i] / total * value;
        second += weights[i] / total * value * value;
      }
    }
    double below = 0;
    for (int i = 0; i < values.length; i++) {
      below += cumulative[i];
      cumulative[i] = Math.min(1, below / total);
    }
    cumulative[values.length - 1] = 1;
    mean = Require.positive("the mean", first);
    cv = Math.sqrt(Math.max(0, second / (first * first) - 1));
  }

  /** Sorted, and with a negative zero read as zero. */
  private static double[] distinctValues(double[] unsorted, double[] weights) {
    double[] sorted =
        IntStream.range(0, unsorted.length)
            .filter(i -> weights[i] > 0)
            .mapToDouble(i -> Math.abs(unsorted[i]))
            .sorted()
            .toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] > sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double cv() {
    return cv;
  }

  @Override
  public double cdf(double x) {
    int found = Arrays.binarySearch(values, x == 0 ? 0 : x);
    int last = found >= 0 ? found : -found - 2;
    return last < 0 ? 0 : cumulative[last];
  }

  @Override
  public double quantile(double probability) {
    Require.probability("the probability", probability);
    int found = Arrays.binarySearch(cumulative, probability - ROUNDING);
    return values[found >= 0 ? found : -found - 1];
  }

  @Override
  public String toString() {
    return "Discrete[values=" + values.length + ", mean=" + mean + ", cv=" + cv + "]";
  }
}
