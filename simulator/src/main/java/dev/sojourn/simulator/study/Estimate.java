package dev.sojourn.simulator.study;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * The mean of a figure over independent runs.
 *
 * @param halfWidth of its 95% confidence interval, by Student's t; 0 for a single run, which has
 *     none
 */
public record Estimate(double mean, double halfWidth) {
  public static <T> Estimate of(List<T> runs, ToDoubleFunction<T> figure) {
    int count = runs.size();
    double mean = runs.stream().mapToDouble(figure).average().orElseThrow();
    if (count == 1) {
      return new Estimate(mean, 0);
    }
    double squares = runs.stream().mapToDouble(figure).map(x -> (x - mean) * (x - mean)).sum();
    double t = new TDistribution(count - 1.0).inverseCumulativeProbability(0.975);
    return new Estimate(mean, t * Math.sqrt(squares / (count - 1) / count));
  }
}
