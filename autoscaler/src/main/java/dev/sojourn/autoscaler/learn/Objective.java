package dev.sojourn.autoscaler.learn;

import dev.sojourn.queueing.distribution.Distribution;

/**
 * One class's SLO as the model holds it.
 *
 * @param own the part of a request's time in its slot that the SLO counts
 * @param latency the SLO's, or more where that is out of reach
 */
public record Objective(ServiceModel own, double latency, double errorBudget) {

  /** The latency as a multiple of the least. */
  public double slack() {
    return latency / own.leastLatency();
  }

  public Distribution time() {
    return Distribution.lognormal(own.serviceTime(), own.cv());
  }

  /**
   * Turns a real latency into one of the lognormal {@link #time}, whose tail is not quite the
   * measured one.
   */
  public double tailRatio() {
    return time().quantile(1 - errorBudget) / own.leastLatency();
  }

  /** The latency that the lognormal {@link #time} must keep to. */
  public double modelLatency() {
    return latency * tailRatio();
  }

  Objective slowedBy(double factor) {
    ServiceModel slower = own.slowedBy(Math.min(factor, Math.max(1, slack() / Learning.NEAREST)));
    return new Objective(slower, latency, errorBudget);
  }
}
