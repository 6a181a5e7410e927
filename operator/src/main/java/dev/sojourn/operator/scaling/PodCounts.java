package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;

/** A function's pods: those asked for, and those that serve. */
public record PodCounts(int ordered, int ready) {

  public static PodCounts of(Deployment deployment, List<Pod> pods) {
    long draining =
        pods.stream().filter(pod -> PodState.draining(pod) && !PodState.terminating(pod)).count();
    return new PodCounts(
        (int) Math.max(0, requireNonNullElse(deployment.getSpec().getReplicas(), 1) - draining),
        (int) pods.stream().filter(PodState::serving).count());
  }
}
