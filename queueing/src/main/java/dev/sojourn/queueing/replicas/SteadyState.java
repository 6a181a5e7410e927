package dev.sojourn.queueing.replicas;

import java.util.function.IntToDoubleFunction;

/** The output model: the long-run law of the number of ready pods. */
public final class SteadyState {
  private static final double NEGLIGIBLE = 1e-10;

  private final Band band;
  private final double[] ready;
  private final double[] ordered;

  SteadyState(Band band, double[] ready, double[] ordered) {
    this.band = band;
    this.ready = ready;
    this.ordered = ordered;
  }

  public double meanReady() {
    return expectation(pods -> pods);
  }

  public double meanOrdered() {
    return average(ordered, pods -> pods);
  }

  /**
   * The long-run mean of any function of the number of ready pods. It is called at most 96 times,
   * in rising order, and only for counts that carry probability.
   */
  public double expectation(IntToDoubleFunction ofReadyPods) {
    return average(ready, ofReadyPods);
  }

  /** The share of orders that fall on the band's lowest state. */
  double ordersAtBottom() {
    return ordered[0];
  }

  double ordersAtTop() {
    return ordered[ordered.length - 1];
  }

  private double average(double[] law, IntToDoubleFunction function) {
    double sum = 0;
    double mass = 0;
    for (int state = 0; state < law.length; state++) {
      if (law[state] > NEGLIGIBLE) {
        sum += law[state] * function.applyAsDouble(band.pods(state));
        mass += law[state];
      }
    }
    return sum / mass;
  }
}
