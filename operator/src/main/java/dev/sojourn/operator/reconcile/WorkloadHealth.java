package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.scaling.PodCounts;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentCondition;
import io.fabric8.kubernetes.api.model.apps.DeploymentStatus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges a function by its Deployment and pods. Routine scaling leaves a ready function ready. */
final class WorkloadHealth {
  static final String PODS_FAILING = "PodsFailing";
  static final String ROLLING_OUT = "RollingOut";
  private static final Set<String> NORMAL_WAITS = Set.of("ContainerCreating", "PodInitializing");

  private WorkloadHealth() {}

  /** {@code before} is the Ready condition last written for this generation of the spec. */
  static Health of(Deployment deployment, List<Pod> pods, Optional<Condition> before) {
    DeploymentStatus status = requireNonNullElse(deployment.getStatus(), new DeploymentStatus());
    PodCounts counts = PodCounts.of(deployment, pods);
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
            .flatMap(WorkloadHealth::containerFailures)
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
  static Health withoutRollouts(Deployment deployment, List<Pod> pods, Optional<Condition> before) {
    boolean waiting = before.filter(ready -> ROLLING_OUT.equals(ready.getReason())).isPresent();
    return waiting && PodCounts.of(deployment, pods).ordered() == 0
        ? Health.reconciling(
            ROLLING_OUT,
            "It was scaled to zero before its pods were ready. The next request starts one.")
        : of(deployment, pods, before);
  }

  private static boolean isCurrent(Pod pod, Deployment deployment) {
    return !PodState.terminating(pod)
        && pod.getMetadata()
            .getLabels()
            .entrySet()
            .containsAll(deployment.getSpec().getTemplate().getMetadata().getLabels().entrySet());
  }

  /** The text is the same between restarts, so that a crash loop does not flood status. */
  static Stream<String> containerFailures(Pod pod) {
    return Stream.ofNullable(pod.getStatus())
        .flatMap(
            status ->
                Stream.concat(
                    status.getInitContainerStatuses().stream(),
                    status.getContainerStatuses().stream()))
        .filter(container -> !Boolean.TRUE.equals(container.getReady()))
        .flatMap(
            container ->
                failure(container)
                    .map(why -> "Container " + container.getName() + " " + why)
                    .stream());
  }

  private static Optional<String> failure(ContainerStatus container) {
    var ended = container.getLastState() == null ? null : container.getLastState().getTerminated();
    if (ended != null && count(container.getRestartCount()) > 0) {
      return Optional.of(
          "exited with code " + ended.getExitCode() + " (" + ended.getReason() + ").");
    }
    var waiting = container.getState() == null ? null : container.getState().getWaiting();
    if (waiting == null
        || waiting.getReason() == null
        || NORMAL_WAITS.contains(waiting.getReason())) {
      return Optional.empty();
    }
    return Optional.of(
        waiting.getReason().contains("ImagePull")
            ? "cannot pull its image " + container.getImage() + "."
            : "cannot start (" + waiting.getReason() + "): " + waiting.getMessage());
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

  /** Why the API server refuses the Deployment's new pods, in its own words. */
  static Optional<String> creationFailure(Deployment deployment) {
    return Stream.ofNullable(deployment.getStatus())
        .flatMap(status -> status.getConditions().stream())
        .filter(condition -> "FailedCreate".equals(condition.getReason()))
        .map(condition -> "A pod was refused: " + condition.getMessage())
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
