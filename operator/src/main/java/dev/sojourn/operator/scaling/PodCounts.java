package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;

/** A function's pods: those asked for, and those that serve. */
public record PodCounts(int ordered, int ready) {

  public static PodCounts of(Deployment deployment, List<Pod> pods) {
    return new PodCounts(
        requireNonNullElse(deployment.getSpec().getReplicas(), 1),
        (int) pods.stream().filter(PodState::serving).count());
  }
}
