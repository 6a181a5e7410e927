package dev.sojourn.extender.placement;

import static dev.sojourn.mlmodels.usage.Statistic.CPU_DEMAND;
import static dev.sojourn.mlmodels.usage.Statistic.CPU_TIME;

import dev.sojourn.mlmodels.usage.NodeLoad;
import dev.sojourn.mlmodels.usage.ResourceProfile;
import dev.sojourn.mlmodels.usage.Usage;
import java.util.Optional;

/**
 * What a pod is expected to use, from the best source at hand.
 *
 * @param source for the explanation
 */
record Footprint(Usage usage, String source) {
  /** Even pods that use next to nothing must not all take the same node. */
  private static final double LEAST_CPU = 0.05;

  private static final double UNKNOWN_CPU = 0.25;

  static Footprint of(FunctionPod pod, Optional<Usage> learned) {
    ResourceProfile measured = pod.measuredProfile();
    if (measured != null) {
      return new Footprint(measured.usage(), "its measured profile");
    }
    String ignored = pod.annotated() == null ? "" : " (its profile annotation is unreadable)";
    if (learned.isPresent()) {
      return new Footprint(learned.get(), "its learned profile" + ignored);
    }
    return pod.cpuRequest() > 0
        ? new Footprint(Usage.UNKNOWN.with(CPU_TIME, pod.cpuRequest()), "its CPU request" + ignored)
        : new Footprint(Usage.UNKNOWN, "no profile or request" + ignored);
  }

  /** The node with this pod at work, of which {@code seen} is in the node's statistics already. */
  NodeLoad addedTo(NodeLoad node, Usage seen) {
    double cpu = Math.max(LEAST_CPU, usage.getOr(CPU_TIME, UNKNOWN_CPU));
    Usage expected = usage.with(CPU_TIME, cpu).with(CPU_DEMAND, cpu);
    Usage unseen = expected.minus(seen).perCore(node.cores());
    // Whatever its annotation claims, a pod cannot use more than the whole node.
    unseen =
        unseen
            .with(CPU_TIME, Math.min(1, unseen.get(CPU_TIME)))
            .with(CPU_DEMAND, Math.min(1, unseen.get(CPU_DEMAND)));
    return new NodeLoad(node.cores(), node.usage().plus(unseen));
  }
}
