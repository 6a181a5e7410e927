package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a function's pods behave.
 *
 * @param serviceTime the work of the scenario's ordinary requests
 * @param cores how many requests run at full speed together; infinite for one that only waits
 * @param startTime seconds from the order to readiness
 * @param coldTime the service time of a new pod's first request, if that is different
 * @param response how the ordinary requests are answered
 * @param workers how many requests a pod attends to together, or 0 for any number. An upload or a
 *     stream keeps its worker, and further requests wait in the pod
 * @param stopTime seconds from a removed pod's last answer until it is gone and costs nothing
 */
public record PodModel(
    ServiceTime serviceTime,
    double cores,
    Distribution startTime,
    @Nullable Distribution coldTime,
    Response response,
    int workers,
    @Nullable Database database,
    double stopTime,
    List<Fault> faults) {
  /** The start time of a pod that is ready as soon as it is ordered. */
  public static final Distribution AT_ONCE = Distribution.fixed(1e-9);

  public PodModel {
    faults = List.copyOf(faults);
    if (!(cores > 0)) {
      throw new IllegalArgumentException("a pod needs more than 0 cores");
    }
    if (workers < 0) {
      throw new IllegalArgumentException("a pod's workers must be 0, for any number, or more");
    }
    if (!(stopTime >= 0 && Double.isFinite(stopTime))) {
      throw new IllegalArgumentException("a pod must stop in a finite time of 0 or more");
    }
  }

  /** A pod that answers every request well and in one piece, and stops at once. */
  public PodModel(
      ServiceTime serviceTime,
      double cores,
      Distribution startTime,
      @Nullable Distribution coldTime) {
    this(serviceTime, cores, startTime, coldTime, Response.WHOLE, 0, null, 0, List.of());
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
    return new PodModel(
        serviceTime, cores, startTime, coldTime, response, workers, database, stopTime, faults);
  }

  public PodModel withResponse(Response response) {
    return new PodModel(
        serviceTime, cores, startTime, coldTime, response, workers, database, stopTime, faults);
  }

  public PodModel withWorkers(int workers) {
    return new PodModel(
        serviceTime, cores, startTime, coldTime, response, workers, database, stopTime, faults);
  }

  public PodModel withDatabase(Database database) {
    return new PodModel(
        serviceTime, cores, startTime, coldTime, response, workers, database, stopTime, faults);
  }

  public PodModel withStopTime(double stopTime) {
    return new PodModel(
        serviceTime, cores, startTime, coldTime, response, workers, database, stopTime, faults);
  }

  public PodModel withFaults(Fault... faults) {
    return new PodModel(
        serviceTime,
        cores,
        startTime,
        coldTime,
        response,
        workers,
        database,
        stopTime,
        List.of(faults));
  }

  /** Batching gains nothing. */
  private static ServiceTime alone(Distribution serviceTime) {
    return ServiceTime.linear(serviceTime, serviceTime.mean());
  }
}
