package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Gaussian;
import dev.sojourn.queueing.internal.Require;
import java.util.Arrays;

/**
 * The discrete-time Markov chain over (ordered, ready) pods of a metric-based autoscaler under a
 * steady load (Mahmoudi, "Performance Modelling and Optimization of Serverless Computing
 * Platforms", chapter 4).
 *
 * <p>It is solved only on the band of counts that carry probability, which is widened until fewer
 * than one order in a million falls on its edge. The result is exact for a band of up to 96 counts;
 * a wider one is sampled at 96, so the cost of a solve is bounded at any size.
 */
public record ClusterChain(ObservedMetric metric, Evaluator evaluator, Provisioning provisioning) {
  private static final double EDGE_MASS = 1e-6;
  private static final double DEVIATIONS = 5.5;

  public SteadyState solve() {
    int centre = equilibrium();
    double reach = 2 + DEVIATIONS * metric.noise() * Math.min(wanted(centre), centre);
    double below = reach;
    double above = reach;
    while (true) {
      var band =
          new Band(
              (int) Math.max(evaluator.minReplicas(), centre - below),
              (int) Math.min(evaluator.maxReplicas(), centre + above));
      double[][] orders = new double[band.states()][];
      Arrays.setAll(orders, state -> orderLaw(band, band.pods(state)));
      SteadyState law = new BandedChain(band, orders, new Moves(band, provisioning)).solve();
      boolean cutBelow = band.least() > evaluator.minReplicas() && law.ordersAtBottom() > EDGE_MASS;
      boolean cutAbove = band.most() < evaluator.maxReplicas() && law.ordersAtTop() > EDGE_MASS;
      if (!cutBelow && !cutAbove) {
        return law;
      }
      below *= cutBelow ? 1.5 : 1;
      above *= cutAbove ? 1.5 : 1;
    }
  }

  /** The least count at which the mean metric asks for no more pods. */
  private int equilibrium() {
    return Bisection.leastInteger(
        evaluator.minReplicas(), evaluator.maxReplicas(), pods -> wanted(pods) <= pods);
  }

  /** The mean of the order before it is rounded up. An overloaded cluster's metric is infinite. */
  private double wanted(int ready) {
    double total = metric.meanTotal().applyAsDouble(ready);
    if (!(total >= 0)) {
      Require.nonNegative("the metric with " + ready + " pods", total);
    }
    return Math.min(total / evaluator.target(), 1e15);
  }

  /** Both tails fold onto the limits. */
  private double[] orderLaw(Band band, int ready) {
    double mean = wanted(ready);
    double deviation = mean * metric.noise();
    double floor = Math.floor(ready / evaluator.maxScaleDownRate());
    double[] law = new double[band.states()];
    double below = 0;
    for (int state = 0; state < law.length - 1; state++) {
      double edge = (band.pods(state) + band.pods(state + 1) - 1) / 2.0;
      if (edge >= floor) {
        double atMost =
            deviation > 0 ? Gaussian.cdf((edge - mean) / deviation) : (mean <= edge ? 1 : 0);
        law[state] = atMost - below;
        below = atMost;
      }
    }
    law[law.length - 1] = 1 - below;
    return law;
  }
}
