package dev.sojourn.operator.objects;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.WorkloadRef;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The marks on a Deployment that a function attaches to. They are labels, as a Deployment copies
 * its annotations to its ReplicaSets. Its pod template is never touched, so no pod is replaced.
 */
public final class Attachment {
  /** The count to go back to. It is there only while Sojourn has the count. */
  private static final String FOUND_LABEL = Names.GROUP + "/replicas-found";

  private Attachment() {}

  /** Whether the Deployment is the one that the function names, and is marked as its. */
  public static boolean holds(FunctionService function, Deployment deployment) {
    WorkloadRef reference = function.getSpec().workloadRef();
    return reference != null
        && reference.name().equals(deployment.getMetadata().getName())
        && function
            .getMetadata()
            .getName()
            .equals(deployment.getMetadata().getLabels().get(Names.FUNCTION_LABEL));
  }

  /** The merge patch that gives the Deployment the marks that it lacks. */
  public static Optional<Map<String, ?>> marking(FunctionService function, Deployment deployment) {
    boolean takesTheCount =
        !function.getSpec().scaling().recommendOnly() && found(deployment).isEmpty();
    if (holds(function, deployment) && !takesTheCount) {
      return Optional.empty();
    }
    Map<String, String> labels = new TreeMap<>(Ownership.selector(function));
    if (takesTheCount) {
      labels.put(FOUND_LABEL, String.valueOf(deployment.getSpec().getReplicas()));
    }
    return Optional.of(Map.of("metadata", relabelling(deployment, labels)));
  }

  /**
   * The merge patch that gives up the count, if Sojourn has it. It leaves no fewer pods than were
   * found, as an HPA never scales up from zero.
   */
  public static Optional<Map<String, ?>> givingBack(Deployment deployment) {
    return found(deployment)
        .map(
            count ->
                Map.of(
                    "metadata",
                    relabelling(
                        deployment, JsonNodeFactory.instance.objectNode().putNull(FOUND_LABEL)),
                    "spec",
                    Map.of("replicas", Math.max(count, deployment.getSpec().getReplicas()))));
  }

  /** The merge patch that leaves the Deployment as it was found. */
  public static Map<String, ?> undoing(Deployment deployment) {
    Map<String, Object> patch = new HashMap<>();
    patch.put(
        "metadata",
        Map.of(
            "labels",
            JsonNodeFactory.instance
                .objectNode()
                .putNull(Names.FUNCTION_LABEL)
                .putNull(FOUND_LABEL)));
    found(deployment).ifPresent(replicas -> patch.put("spec", Map.of("replicas", replicas)));
    return patch;
  }

  /** The count that must be kept while callers may still bypass the gateways. */
  public static Optional<Integer> floor(FunctionService function, Deployment deployment) {
    WorkloadRef reference = function.getSpec().workloadRef();
    return reference == null || reference.trafficMoved() ? Optional.empty() : found(deployment);
  }

  /** Selectors may overlap, so a pod's ReplicaSet decides whose it is. */
  public static boolean runs(Deployment deployment, Pod pod) {
    String replicaSet =
        deployment.getMetadata().getName()
            + "-"
            + pod.getMetadata().getLabels().get("pod-template-hash");
    return pod.getMetadata().getOwnerReferences().stream()
        .anyMatch(owner -> owner.getName().equals(replicaSet));
  }

  /** With the version, so that no other function has claimed it, and nobody has scaled it. */
  private static Map<String, ?> relabelling(Deployment deployment, Object labels) {
    return Map.of(
        "labels", labels, "resourceVersion", deployment.getMetadata().getResourceVersion());
  }

  private static Optional<Integer> found(Deployment deployment) {
    return Optional.ofNullable(deployment.getMetadata().getLabels().get(FOUND_LABEL))
        .filter(text -> text.matches("[0-9]{1,9}"))
        .map(Integer::valueOf);
  }
}
