package dev.sojourn.extender.placement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Names;
import dev.sojourn.mlmodels.usage.ResourceProfile;
import dev.sojourn.runtime.Json;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What placement needs to know of a pod.
 *
 * @param function {@code namespace/name}
 * @param node empty until the pod is bound
 * @param cpuRequest in cores, or 0 for none; and so is the limit
 * @param annotated the profile that {@code sojourn profile} measured, as the pod carries it
 */
public record FunctionPod(
    String uid,
    String namespace,
    String name,
    String function,
    String revision,
    String node,
    boolean ready,
    double cpuRequest,
    double cpuLimit,
    @Nullable String annotated) {

  /** A longer annotation is unreadable, and not kept: a few hundred could fill the heap. */
  private static final int MAX_PROFILE_LENGTH = 1024;

  public static FunctionPod of(Pod pod) {
    ObjectMeta metadata = pod.getMetadata();
    if (metadata == null || metadata.getUid() == null || pod.getSpec() == null) {
      throw new IllegalArgumentException("a pod needs metadata.uid and a spec");
    }
    List<Container> containers = requireNonNullElse(pod.getSpec().getContainers(), List.of());
    double[] limits = cores(containers, ResourceRequirements::getLimits);
    Map<String, String> labels = requireNonNullElse(metadata.getLabels(), Map.of());
    Map<String, String> annotations = requireNonNullElse(metadata.getAnnotations(), Map.of());
    String annotated = annotations.get(Names.RESOURCE_PROFILE_ANNOTATION);
    return new FunctionPod(
        metadata.getUid(),
        metadata.getNamespace(),
        metadata.getName(),
        Names.key(metadata.getNamespace(), labels.getOrDefault(Names.FUNCTION_LABEL, "")),
        labels.getOrDefault(Names.REVISION_LABEL, ""),
        requireNonNullElse(pod.getSpec().getNodeName(), ""),
        Readiness.isPodReady(pod),
        DoubleStream.of(cores(containers, ResourceRequirements::getRequests)).sum(),
        DoubleStream.of(limits).allMatch(limit -> limit > 0) ? DoubleStream.of(limits).sum() : 0,
        annotated != null && annotated.length() > MAX_PROFILE_LENGTH ? "" : annotated);
  }

  /** Null if the pod has none, or one that cannot be read. */
  @Nullable ResourceProfile measuredProfile() {
    try {
      return annotated == null ? null : Json.read(annotated.getBytes(UTF_8), ResourceProfile.class);
    } catch (IOException | IllegalArgumentException unreadable) {
      return null;
    }
  }

  private static double[] cores(
      List<Container> containers, Function<ResourceRequirements, Map<String, Quantity>> kind) {
    return containers.stream()
        .map(
            container ->
                Optional.ofNullable(container.getResources())
                    .map(kind)
                    .map(amounts -> amounts.get("cpu")))
        .mapToDouble(
            cpu -> cpu.map(amount -> amount.getNumericalAmount().doubleValue()).orElse(0.0))
        .toArray();
  }
}
