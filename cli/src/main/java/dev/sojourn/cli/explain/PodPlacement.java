package dev.sojourn.cli.explain;

import dev.sojourn.cli.output.TextTable;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Collection;
import java.util.Optional;

/** Where a pod went, and why. Its components are JSON keys. */
public record PodPlacement(String pod, String node, String reason) {
  /** Empty while the pod has no node. */
  public static Optional<PodPlacement> of(Pod pod) {
    String reason =
        explained(pod)
            ? pod.getMetadata().getAnnotations().getOrDefault(Names.PLACEMENT_ANNOTATION, "")
            : "Chosen by " + pod.getSpec().getSchedulerName() + ", without a prediction.";
    return Optional.ofNullable(pod.getSpec().getNodeName())
        .map(node -> new PodPlacement(pod.getMetadata().getName(), node, reason));
  }

  /** Whether the extender has left its reason on the pod. */
  public static boolean explained(Pod pod) {
    return pod.getMetadata().getAnnotations().containsKey(Names.PLACEMENT_ANNOTATION);
  }

  public static TextTable table(Collection<PodPlacement> placements) {
    TextTable table = new TextTable("Pod", "Node", "Why there");
    placements.forEach(placement -> table.row(placement.pod, placement.node, placement.reason));
    return table;
  }
}
