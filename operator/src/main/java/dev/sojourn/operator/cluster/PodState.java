package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a pod's place in its life. */
public final class PodState {
  /** Of two pods in the same state, a ReplicaSet removes the one with the lower value. */
  public static final String DELETION_COST = "controller.kubernetes.io/pod-deletion-cost";

  private PodState() {}

  /** Ready, and not asked to stop. */
  public static boolean serving(Pod pod) {
    return !terminating(pod)
        && running(pod)
        && condition(pod, "Ready").filter(ready -> "True".equals(ready.getStatus())).isPresent();
  }

  /** Its containers have started, and it has an address. */
  public static boolean running(Pod pod) {
    return pod.getStatus() != null
        && "Running".equals(pod.getStatus().getPhase())
        && pod.getStatus().getPodIP() != null;
  }

  public static boolean terminating(Pod pod) {
    return pod.getMetadata().getDeletionTimestamp() != null;
  }

  public static Optional<PodCondition> condition(Pod pod, String type) {
    return Stream.ofNullable(pod.getStatus())
        .flatMap(status -> status.getConditions().stream())
        .filter(condition -> type.equals(condition.getType()))
        .findFirst();
  }
}
