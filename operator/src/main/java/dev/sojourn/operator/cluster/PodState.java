package dev.sojourn.operator.cluster;

import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodCondition;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a pod's place in its life. */
public final class PodState {
  /** Of two pods in the same state, a ReplicaSet removes the one with the lower value. */
  public static final String DELETION_COST = "controller.kubernetes.io/pod-deletion-cost";

  private PodState() {}

  /** Ready, and not asked to go. */
  public static boolean serving(Pod pod) {
    return ready(pod) && !terminating(pod) && !draining(pod);
  }

  public static boolean ready(Pod pod) {
    return running(pod)
        && condition(pod, "Ready").filter(ready -> "True".equals(ready.getStatus())).isPresent();
  }

  /** Marked so that gateways send it no new request. */
  public static boolean draining(Pod pod) {
    return pod.getMetadata().getAnnotations().containsKey(Names.DRAINING_ANNOTATION);
  }

  /** Its containers have stopped for good, so it takes no room and no ReplicaSet counts it. */
  public static boolean ended(Pod pod) {
    String phase = pod.getStatus() == null ? null : pod.getStatus().getPhase();
    return "Succeeded".equals(phase) || "Failed".equals(phase);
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
