package dev.sojourn.autoscaler.learn;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.replicas.PodQueue;

/**
 * Everything but the arrival rate that a pod count depends on. Times are in seconds.
 *
 * @param service of one batch, which without batching is one request
 * @param limit the most batches that a pod holds
 * @param latencyGoal the SLO's latency, or more where that is out of reach
 * @param burstiness the variance of the arrivals over their mean: 1 for Poisson arrivals
 */
public record Conditions(
    ServiceModel service,
    double batchSize,
    int limit,
    double latencyGoal,
    double errorBudget,
    double podStart,
    double burstiness) {

  /** Requests a second that a full pod completes. A rate over this is a <em>load</em>, in pods. */
  public double capacity() {
    return batchSize * batchCapacity();
  }

  public double batchCapacity() {
    return service.throughput(limit);
  }

  /** The latency goal as a multiple of the least latency. */
  public double slack() {
    return latencyGoal / service.leastLatency();
  }

  public Distribution serviceTime() {
    return Distribution.lognormal(service.serviceTime(), service.cv());
  }

  /**
   * Turns a real latency into one of the lognormal {@link #serviceTime}, whose tail is not quite
   * the measured one.
   */
  public double tailRatio() {
    return serviceTime().quantile(1 - errorBudget) / service.leastLatency();
  }

  public PodQueue queue() {
    return new PodQueue(serviceTime(), limit, service.sharing()::slowdown);
  }

  /** Whether what was worked out for a load under {@code other} still holds. */
  public boolean resembles(Conditions other) {
    return limit == other.limit
        && errorBudget == other.errorBudget
        && service.sharing().equals(other.service.sharing())
        && near(slack() - 1, other.slack() - 1, 0.2)
        && near(1 + service.cv(), 1 + other.service.cv(), 0.1)
        && near(batchSize, other.batchSize, 0.3)
        && near(podStart, other.podStart, 0.3)
        && near(burstiness, other.burstiness, 0.3);
  }

  private static boolean near(double one, double other, double tolerance) {
    return Math.abs(one - other) <= tolerance * Math.max(one, other);
  }
}
