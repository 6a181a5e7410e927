package dev.sojourn.operator.workload;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The pods that one replica count governs: the Deployment's, or those of a ReplicaSet that the
 * function owns.
 *
 * @param replicas the controller's count, which includes pods that are draining
 * @param pods terminating ones too, but none that has ended
 */
public record PodGroup(String revision, HasMetadata controller, int replicas, List<Pod> pods) {
  /** At most one for each revision, and none while the function has no Deployment. */
  public static List<PodGroup> of(FunctionService function, ClusterView view) {
    Deployment deployment = view.deploymentOf(function).orElse(null);
    if (deployment == null) {
      return List.of();
    }
    String key = Cache.key(function);
    List<Pod> pods = new ArrayList<>(view.pods().ofFunction(key));
    pods.removeIf(PodState::ended);
    List<PodGroup> groups = new ArrayList<>();
    for (ReplicaSet set : view.replicaSets().ofFunction(key)) {
      if (RevisionReplicaSet.isOne(function, set)) {
        List<Pod> own = pods.stream().filter(pod -> Ownership.owns(set, pod)).toList();
        pods.removeIf(pod -> Ownership.owns(set, pod));
        groups.add(
            new PodGroup(RevisionReplicaSet.revision(set), set, set.getSpec().getReplicas(), own));
      }
    }
    // During a hand-over the Deployment's count only mirrors that of the ReplicaSet.
    String held = FunctionDeployment.revision(deployment);
    if (find(groups, held).isEmpty()) {
      groups.add(
          0,
          new PodGroup(
              held,
              deployment,
              requireNonNullElse(deployment.getSpec().getReplicas(), 1),
              pods.stream().filter(pod -> Attachment.runs(deployment, pod)).toList()));
    }
    return groups;
  }

  public static Optional<PodGroup> find(List<PodGroup> groups, String revision) {
    return groups.stream().filter(group -> group.revision().equals(revision)).findFirst();
  }

  /** The pods that are meant to serve. */
  public int ordered() {
    return Math.max(0, replicas - draining().size());
  }

  /** Those that the controller counts. */
  List<Pod> live() {
    return pods.stream().filter(pod -> !PodState.terminating(pod)).toList();
  }

  /** Those that are starting or serving. */
  public List<Pod> active() {
    return live().stream().filter(pod -> !PodState.draining(pod)).toList();
  }

  /** Those that are in the count only to finish their requests. */
  List<Pod> draining() {
    return live().stream().filter(pod -> PodState.draining(pod) && !Drain.DONE.marks(pod)).toList();
  }

  /** Whether no pod is ordered, and any that is left is on its way out. */
  boolean isEmpty() {
    return replicas == 0 && live().isEmpty();
  }
}
