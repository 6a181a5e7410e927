package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/**
 * How a function's pods behave.
 *
 * @param cores how many requests run at full speed together; infinite for one that only waits
 * @param startTime seconds from the order to readiness
 * @param coldTime the service time of a new pod's first request, if that is different
 */
public record PodModel(
    ServiceTime serviceTime,
    double cores,
    Distribution startTime,
    @Nullable Distribution coldTime) {
  /** The start time of a pod that is ready as soon as it is ordered. */
  public static final Distribution AT_ONCE = Distribution.fixed(1e-9);

  public PodModel {
    if (!(cores > 0)) {
      throw new IllegalArgumentException("a pod needs more than 0 cores");
    }
  }

  /** A pod whose requests share one core. */
  public static PodModel cpuBound(Distribution serviceTime, Distribution startTime) {
    return new PodModel(alone(serviceTime), 1, startTime, null);
  }

  /** A pod whose requests do not slow each other. */
  public static PodModel ioBound(Distribution serviceTime, Distribution startTime) {
    return new PodModel(alone(serviceTime), Double.POSITIVE_INFINITY, startTime, null);
  }

  public PodModel withColdTime(Distribution coldTime) {
    return new PodModel(serviceTime, cores, startTime, coldTime);
  }

  /** Batching gains nothing. */
  private static ServiceTime alone(Distribution serviceTime) {
    return ServiceTime.linear(serviceTime, serviceTime.mean());
  }
}
