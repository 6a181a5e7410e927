package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.control.Revisions;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.workload.Drain;
import dev.sojourn.operator.workload.PodGroup;
import dev.sojourn.operator.workload.StartFailures;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A function's revisions on Kubernetes, as the control loop rolls them out. */
final class ClusterRevisions implements Revisions {
  private final FunctionPods pods;
  private final Rollout resumed;
  private final Consumer<Rollout> onChange;

  /** {@code onChange} puts the state in status, from where it reaches the route and the objects. */
  ClusterRevisions(FunctionPods pods, Rollout resumed, Consumer<Rollout> onChange) {
    this.pods = pods;
    this.resumed = resumed;
    this.onChange = onChange;
  }

  @Override
  public Rollout load() {
    return resumed;
  }

  @Override
  public void save(Rollout rollout, double now) {
    onChange.accept(rollout);
  }

  @Override
  public ScaleTarget pods(String revision) {
    return new GroupTarget(pods, revision);
  }

  /** A terminating pod counts by its label, as its ReplicaSet may be gone or handed over. */
  @Override
  public Map<String, Integer> present() {
    Map<String, Integer> present = new HashMap<>();
    for (PodGroup group : pods.groups()) {
      if (group.replicas() > 0) {
        present.put(group.revision(), group.replicas());
      }
    }
    for (Pod pod : pods.all()) {
      String revision = pod.getMetadata().getLabels().get(Names.REVISION_LABEL);
      if (revision != null && Drain.isLeaving(pod)) {
        present.merge(revision, 1, Integer::sum);
      }
    }
    return present;
  }

  @Override
  public Optional<String> startFailure(String revision) {
    return PodGroup.find(pods.groups(), revision).flatMap(StartFailures::of);
  }
}
