package dev.sojourn.operator.reconcile;

import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.autoscaler.Profile;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.scaling.PodCounts;
import dev.sojourn.operator.scaling.ScalingStatus;
import dev.sojourn.operator.workload.PodGroup;
import dev.sojourn.operator.workload.StartFailures;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What keeps a function from having the pods that it needs, where the operator can see it. */
record Shortage(String reason, String message) {
  /** A pod is overdue after this many seconds, or after three learned start times if more. */
  private static final double LEAST_START_PATIENCE = 60;

  Shortage {
    message = Health.shortened(message);
  }

  /** Empty while the SLO is met. */
  static Optional<Shortage> of(
      FunctionService function, Workload workload, ClusterView view, Instant now) {
    ScalingStatus status = workload.scaling().orElse(null);
    if (status == null || status.compliance().met()) {
      return Optional.empty();
    }
    FunctionServiceSpec spec = function.getSpec();
    Optional<Health> hindrance =
        workload
            .error()
            .filter(error -> spec.workloadRef() != null)
            .map(ReconcileException::health);
    return ofScaling(spec, workload.bounds(), hindrance, status)
        .or(
            () ->
                ofPods(
                    PodGroup.of(function, view),
                    view.pods().ofFunction(Cache.key(function)),
                    status,
                    now));
  }

  /**
   * What the spec or the operator itself holds back.
   *
   * @param inForce the bounds that the function is scaled within, which its pool may have set
   * @param hindrance why the Deployment is not ours to scale, if it is not
   */
  static Optional<Shortage> ofScaling(
      FunctionServiceSpec spec, Scaling inForce, Optional<Health> hindrance, ScalingStatus status) {
    if (spec.scaling().paused()) {
      return found("Paused", "Scaling is paused, so no pod is added.");
    }
    if (spec.scaling().recommendOnly()) {
      return found("RecommendOnly", "With recommendOnly, Sojourn adds no pod.");
    }
    if (hindrance.isPresent()) {
      return found("NotScaling", hindrance.get().message());
    }
    if (status.compliance().cause() == Cause.MAX_REPLICAS
        && inForce.maxReplicas() < spec.scaling().maxReplicas()) {
      return found(
          "PoolLimit",
          "The pool has admitted it with maxReplicas %d, and not with the %d in its spec."
              .formatted(inForce.maxReplicas(), spec.scaling().maxReplicas()));
    }
    return Optional.empty();
  }

  /** Why pods that were ordered do not serve, unless they are merely starting. */
  static Optional<Shortage> ofPods(
      List<PodGroup> groups, List<Pod> pods, ScalingStatus status, Instant now) {
    PodCounts counts = PodCounts.of(groups, pods);
    if (counts.ready() >= counts.ordered()) {
      return Optional.empty();
    }
    // In the order of their names, so that the message stays the same from pass to pass.
    List<Pod> waiting =
        pods.stream()
            .filter(pod -> !PodState.terminating(pod) && !PodState.ready(pod))
            .sorted(Comparator.comparing(pod -> pod.getMetadata().getName()))
            .toList();
    return groups.stream()
        .flatMap(group -> StartFailures.ofCreation(group).stream())
        .findFirst()
        .map(
            why ->
                new Shortage(
                    StartFailures.isQuota(why) ? "QuotaExceeded" : WorkloadHealth.PODS_FAILING,
                    why))
        .or(
            () ->
                waiting.stream()
                    .flatMap(StartFailures::ofContainers)
                    .findFirst()
                    .map(why -> new Shortage(WorkloadHealth.PODS_FAILING, why)))
        .or(
            () ->
                waiting.stream()
                    .flatMap(WorkloadHealth::unschedulable)
                    .findFirst()
                    .map(Shortage::unschedulable))
        .or(() -> overdue(waiting, status, now));
  }

  /** The phrases are those of the scheduler's NodeResourcesFit plugin. */
  private static Shortage unschedulable(String why) {
    boolean full = why.contains("Insufficient ") || why.contains("Too many pods");
    return new Shortage(full ? "ClusterFull" : "Unschedulable", why);
  }

  private static Optional<Shortage> overdue(List<Pod> waiting, ScalingStatus status, Instant now) {
    double patience =
        Math.max(LEAST_START_PATIENCE, 3 * status.readProfile().map(Profile::podStart).orElse(0.0));
    Instant madeBefore = now.minusSeconds((long) patience);
    return waiting.stream()
        .map(Pod::getMetadata)
        .filter(
            pod ->
                pod.getCreationTimestamp() != null
                    && Instant.parse(pod.getCreationTimestamp()).isBefore(madeBefore))
        .findFirst()
        .map(
            pod ->
                new Shortage(
                    "PodsNotReady",
                    "Pod %s is more than %s old, and is not ready."
                        .formatted(pod.getName(), Durations.format(patience))));
  }

  private static Optional<Shortage> found(String reason, String message) {
    return Optional.of(new Shortage(reason, message));
  }
}
