package dev.sojourn.queueing.distribution;

import dev.sojourn.queueing.internal.Require;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

final class Discrete implements Distribution {
  /** Sums of weights are rounded: 0.7 + 0.2 must still reach the 0.9 quantile. */
  private static final double ROUNDING = 1e-12;

  private final double[] values;
  private final double[] cumulative;
  private final double mean;
  private final double cv;

  Discrete(double[] unsorted, double[] weights) {
    Require.that(unsorted.length == weights.length, "each value needs one weight");
    Map<Double, Double> weightByValue = new TreeMap<>();
    double total = 0;
    for (int i = 0; i < unsorted.length; i++) {
      Require.nonNegative("a value", unsorted[i]);
      if (Require.nonNegative("a weight", weights[i]) > 0) {
        weightByValue.merge(Math.abs(unsorted[i]), weights[i], Double::sum);
        total += weights[i];
      }
    }
    Require.that(total > 0, "a distribution needs at least one value with a weight above 0");
    values = new double[weightByValue.size()];
    cumulative = new double[values.length];
    double below = 0;
    double first = 0;
    double second = 0;
    int i = 0;
    for (var entry : weightByValue.entrySet()) {
      double share = entry.getValue() / total;
      values[i] = entry.getKey();
      below += entry.getValue();
      cumulative[i] = Math.min(1, below / total);
      first += share * values[i];
      second += share * values[i] * values[i];
      i++;
    }
    cumulative[values.length - 1] = 1;
    mean = Require.positive("the mean", first);
    cv = Math.sqrt(Math.max(0, second / (first * first) - 1));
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
    int found = Arrays.binarySearch(values, x);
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
