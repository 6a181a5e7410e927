package dev.sojourn.operator.cpu;

import dev.sojourn.crds.Names;
import dev.sojourn.crds.ServingPort;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodSpec;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Reads the CPU limit from the pods and not from their template, as a LimitRange, a webhook or a
 * resize sets it there alone.
 */
final class CpuLimit {
  private CpuLimit() {}

  /** The cores that the newest pod's serving thread may use; at most 1. */
  static double of(List<Pod> pods) {
    Pod newest =
        Collections.max(
            pods, Comparator.comparing(pod -> pod.getMetadata().getCreationTimestamp()));
    PodSpec spec = newest.getSpec();
    ServingPort serving =
        ServingPort.of(
            spec, newest.getMetadata().getAnnotations().get(Names.SERVING_CONTAINER_ANNOTATION));
    return Stream.of(
            spec.getResources(), spec.getContainers().get(serving.container()).getResources())
        .filter(Objects::nonNull)
        .flatMap(resources -> Stream.ofNullable(resources.getLimits().get("cpu")))
        .mapToDouble(quantity -> quantity.getNumericalAmount().doubleValue())
        .filter(cores -> cores > 0)
        .reduce(1, Math::min);
  }
}
