package dev.sojourn.operator.objects;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.WorkloadRef;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The marks on a Deployment that a function attaches to. They are labels, as a Deployment copies
 * its annotations to its ReplicaSets. Its pod template is never touched, so no pod is replaced.
 */
public final class Attachment {
  /** The count to go back to. It is absent while Sojourn only recommends. */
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
    boolean scales = !function.getSpec().scaling().recommendOnly();
    Optional<Integer> found = found(deployment);
    if (holds(function, deployment) && scales == found.isPresent()) {
      return Optional.empty();
    }
    int replicas = deployment.getSpec().getReplicas();
    ObjectNode labels =
        JsonNodeFactory.instance
            .objectNode()
            .put(Names.FUNCTION_LABEL, function.getMetadata().getName())
            .put(FOUND_LABEL, scales ? String.valueOf(found.orElse(replicas)) : null);
    Map<String, Object> patch = new HashMap<>();
    // With the version, of two functions that name one Deployment only the first gets it.
    patch.put(
        "metadata",
        Map.of("labels", labels, "resourceVersion", deployment.getMetadata().getResourceVersion()));
    // Who takes the count back must not be left with too few: an HPA never scales up from zero.
    found
        .filter(count -> !scales && count > replicas)
        .ifPresent(count -> patch.put("spec", Map.of("replicas", count)));
    return Optional.of(patch);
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
