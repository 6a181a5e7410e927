package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.scaling.PodCounts;
import dev.sojourn.operator.workload.StartFailures;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentCondition;
import io.fabric8.kubernetes.api.model.apps.DeploymentStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges a function by its Deployment and pods. Routine scaling leaves a ready function ready. */
final class WorkloadHealth {
  static final String PODS_FAILING = "PodsFailing";
  static final String ROLLING_OUT = "RollingOut";

  private WorkloadHealth() {}

  /** {@code before} is the Ready condition last written for this generation of the spec. */
  static Health of(
      Deployment deployment, PodCounts counts, List<Pod> pods, Optional<Condition> before) {
    DeploymentStatus status = requireNonNullElse(deployment.getStatus(), new DeploymentStatus());
    boolean seen =
        Objects.equals(status.getObservedGeneration(), deployment.getMetadata().getGeneration());
    boolean rolledOut =
        seen
            && count(status.getUpdatedReplicas()) == count(status.getReplicas())
            && count(status.getAvailableReplicas()) > 0;
    boolean wasReady = before.filter(ready -> "True".equals(ready.getStatus())).isPresent();
    if (counts.ordered() == 0) {
      // Losing its pods to idleness does not mend a function.
      return before
          .filter(ready -> PODS_FAILING.equals(ready.getReason()))
          .map(ready -> Health.stalled(PODS_FAILING, ready.getMessage()))
          .orElse(Health.ready("ScaledToZero", "No pod is running."));
    }
    if (counts.ready() > 0 && (wasReady || rolledOut)) {
      return Health.ready("Serving", "Pods are serving.");
    }
    Optional<String> failure =
        pods.stream()
            .filter(pod -> isCurrent(pod, deployment))
            .flatMap(StartFailures::ofContainers)
            .findFirst()
            .or(() -> seen ? deploymentFailure(status) : Optional.empty());
    if (failure.isPresent()) {
      return Health.stalled(PODS_FAILING, failure.get());
    }
    if (wasReady) {
      return Health.ready("Starting", "A pod is starting; requests wait for it.");
    }
    return Health.reconciling(
        ROLLING_OUT,
        pods.stream()
            .flatMap(WorkloadHealth::unschedulable)
            .findFirst()
            .orElse("Waiting for the template's pods to be ready."));
  }

  /**
   * For a function whose status has no rollout to tell whether a pod was ever ready. Losing its
   * pods while it waited for the first does not make it ready.
   */
  static Health withoutRollouts(
      Deployment deployment, PodCounts counts, List<Pod> pods, Optional<Condition> before) {
    boolean waiting = before.filter(ready -> ROLLING_OUT.equals(ready.getReason())).isPresent();
    return waiting && counts.ordered() == 0
        ? Health.reconciling(
            ROLLING_OUT,
            "It was scaled to zero before its pods were ready. The next request starts one.")
        : of(deployment, counts, pods, before);
  }

  private static boolean isCurrent(Pod pod, Deployment deployment) {
    return !PodState.terminating(pod)
        && pod.getMetadata()
            .getLabels()
            .entrySet()
            .containsAll(deployment.getSpec().getTemplate().getMetadata().getLabels().entrySet());
  }

  private static Optional<String> deploymentFailure(DeploymentStatus status) {
    return status.getConditions().stream()
        .filter(
            condition ->
                "FailedCreate".equals(condition.getReason())
                    || "ProgressDeadlineExceeded".equals(condition.getReason()))
        .map(DeploymentCondition::getMessage)
        .findFirst();
  }

  static Stream<String> unschedulable(Pod pod) {
    return PodState.condition(pod, "PodScheduled")
        .filter(scheduled -> "False".equals(scheduled.getStatus()))
        .map(scheduled -> "A pod has no node: " + scheduled.getMessage())
        .stream();
  }

  private static int count(@Nullable Integer absentIfZero) {
    return requireNonNullElse(absentIfZero, 0);
  }
}
