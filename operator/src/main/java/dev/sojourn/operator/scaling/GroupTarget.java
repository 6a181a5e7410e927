package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.workload.PodGroup;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** One revision's pods, as the control loop acts on them. It reads caches, and queues writes. */
final class GroupTarget implements ScaleTarget {
  private static final Comparator<Pod> OLDEST_FIRST =
      Comparator.comparing((Pod pod) -> pod.getMetadata().getCreationTimestamp())
          .thenComparing(pod -> pod.getMetadata().getName());

  private final FunctionPods pods;
  private final String revision;

  GroupTarget(FunctionPods pods, String revision) {
    this.pods = pods;
    this.revision = revision;
  }

  static List<Replica> replicas(Stream<Pod> pods) {
    return pods.sorted(OLDEST_FIRST)
        .map(pod -> new Replica(pod.getMetadata().getName(), PodState.serving(pod)))
        .toList();
  }

  @Override
  public int ordered() {
    return pods.ordered(revision);
  }

  @Override
  public int ready() {
    return (int) active().filter(PodState::serving).count();
  }

  @Override
  public List<Replica> replicas() {
    return replicas(active());
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    pods.scale(revision, count, removalOrder);
  }

  @Override
  public void activate(int count, double now) {
    pods.wake(revision, count);
  }

  @Override
  public void replace(Replacement replacement, double now) {
    pods.replace(replacement);
  }

  @Override
  public void limit(PodLimits limits, double now) {
    throw new UnsupportedOperationException("limits are the function's, not a revision's");
  }

  private Stream<Pod> active() {
    return PodGroup.find(pods.groups(), revision).stream()
        .flatMap(group -> group.active().stream());
  }
}
