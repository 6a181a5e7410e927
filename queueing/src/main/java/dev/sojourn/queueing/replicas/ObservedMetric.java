package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.internal.Require;
import java.util.function.IntToDoubleFunction;

/**
 * The metric model: what the autoscaler sees at each evaluation is Gaussian.
 *
 * @param meanTotal the metric's mean, summed over all pods, given the number of ready pods
 * @param noise its standard deviation as a share of the mean
 */
public record ObservedMetric(IntToDoubleFunction meanTotal, double noise) {
  public ObservedMetric {
    Require.nonNegative("the noise", noise);
  }

  /** A metric that the number of pods does not change, such as the arrival rate. */
  public static ObservedMetric of(double meanTotal, double noise) {
    Require.nonNegative("the metric", meanTotal);
    return new ObservedMetric(ready -> meanTotal, noise);
  }

  /** The noise in a count of Poisson arrivals over {@code window} seconds. */
  public static double poissonNoise(double rate, double window) {
    return 1
        / Math.sqrt(Require.positive("the rate", rate) * Require.positive("the window", window));
  }
}
