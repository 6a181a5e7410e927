package dev.sojourn.autoscaler.learn;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.replicas.PodQueue;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Everything but the arrival rate that a pod count depends on. Times are in seconds, and requests
 * are those of the main class; see {@link RequestMix}.
 *
 * @param service how one batch, which without batching is one request, holds a slot
 * @param limit the most batches that a pod holds
 * @param objectives of every class that has had requests lately, the main one first
 * @param burstiness the variance of the arrivals over their mean: 1 for Poisson arrivals
 */
public record Conditions(
    ServiceModel service,
    double batchSize,
    int limit,
    List<Objective> objectives,
    double podStart,
    double burstiness) {

  public Objective main() {
    return objectives.get(0);
  }

  public double latencyGoal() {
    return main().latency();
  }

  public double errorBudget() {
    return main().errorBudget();
  }

  /** Requests a second that a full pod completes. A rate over this is a <em>load</em>, in pods. */
  public double capacity() {
    return batchSize * batchCapacity();
  }

  public double batchCapacity() {
    return service.throughput(limit);
  }

  /** The most that a request may be slowed in every class. */
  public double slack() {
    return objectives.stream().mapToDouble(Objective::slack).min().orElseThrow();
  }

  /** The miss ratio of the class that is worst off, scaled to the main class's error budget. */
  public double worst(ToDoubleFunction<Objective> missRatio) {
    double worst = 0;
    for (Objective objective : objectives) {
      double scale = errorBudget() / objective.errorBudget();
      worst = Math.max(worst, scale * missRatio.applyAsDouble(objective));
    }
    return Math.min(1, worst);
  }

  public PodQueue queue() {
    return queue(limit);
  }

  public PodQueue queue(int mostHeld) {
    return new PodQueue(
        Distribution.lognormal(service.serviceTime(), service.cv()),
        mostHeld,
        service.sharing()::slowdown);
  }
}
