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
  /** The count to go back to. It is absent while Sojourn has only ever recommended. */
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

  /** The labels that the Deployment must carry. */
  public static Map<String, String> labels(FunctionService function, Deployment deployment) {
    Map<String, String> labels = new TreeMap<>(Ownership.selector(function));
    if (!function.getSpec().scaling().recommendOnly()) {
      labels.put(
          FOUND_LABEL,
          String.valueOf(found(deployment).orElse(deployment.getSpec().getReplicas())));
    }
    return labels;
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

  private static Optional<Integer> found(Deployment deployment) {
    return Optional.ofNullable(deployment.getMetadata().getLabels().get(FOUND_LABEL))
        .filter(text -> text.matches("[0-9]{1,9}"))
        .map(Integer::valueOf);
  }
}
