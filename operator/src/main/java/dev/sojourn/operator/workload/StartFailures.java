package dev.sojourn.operator.workload;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.ContainerStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.DeploymentCondition;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.apps.ReplicaSetCondition;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Why pods cannot start. The text is the same between restarts, so as not to flood status. */
public final class StartFailures {
  private static final String FAILED_CREATE = "FailedCreate";
  private static final Set<String> NORMAL_WAITS = Set.of("ContainerCreating", "PodInitializing");

  private StartFailures() {}

  /** A fault of the group's template. A full quota or a lack of nodes is none. */
  public static Optional<String> of(PodGroup group) {
    return group.active().stream()
        .flatMap(StartFailures::ofContainers)
        .sorted()
        .findFirst()
        .or(() -> ofCreation(group).filter(why -> !isQuota(why)));
  }

  /** Why the API server refuses the group's new pods, in its own words. */
  public static Optional<String> ofCreation(PodGroup group) {
    Stream<String> messages = Stream.empty();
    if (group.controller() instanceof Deployment deployment && deployment.getStatus() != null) {
      messages =
          deployment.getStatus().getConditions().stream()
              .filter(condition -> FAILED_CREATE.equals(condition.getReason()))
              .map(DeploymentCondition::getMessage);
    } else if (group.controller() instanceof ReplicaSet set && set.getStatus() != null) {
      messages =
          set.getStatus().getConditions().stream()
              .filter(condition -> FAILED_CREATE.equals(condition.getReason()))
              .map(ReplicaSetCondition::getMessage);
    }
    return messages.map(why -> "A pod was refused: " + why).findFirst();
  }

  public static boolean isQuota(String creationFailure) {
    return creationFailure.contains("exceeded quota");
  }

  public static Stream<String> ofContainers(Pod pod) {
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
    if (ended != null && requireNonNullElse(container.getRestartCount(), 0) > 0) {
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
}
