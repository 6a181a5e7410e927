package dev.sojourn.operator.workload;

import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Brings a group to a number of pods, and deletes none that may hold a request. */
public final class GroupScaler {
  /*
   * Kubernetes cannot end a preStop sleep early, so a pod is drained before it is deleted:
   *
   *   serving ──mark──> SURPLUS ──reported empty──> DONE ──count lowered──> deleted
   *      ^──count rises───┘
   *
   * The controller's count is always the pods wanted plus those that drain. From four pods to one,
   * it stays at 4 while three are marked, and falls by one as each of them is reported empty.
   * Nothing is kept in memory, so a new operator carries on from the marks.
   *
   * A ReplicaSet removes the pod of the lowest deletion cost, but only among equally ready pods,
   * and a Deployment in mid-rollout splits a lower count among its ReplicaSets. In those cases the
   * pod is deleted by name first. The ReplicaSet may then create a pod that it removes at once.
   */
  private final Api api;
  private final ClusterView view;
  private final InstantSource clock;

  public GroupScaler(Api api, ClusterView view, InstantSource clock) {
    this.api = api;
    this.view = view;
    this.clock = clock;
  }

  /**
   * Makes the writes that are due now, which may be none.
   *
   * @param removalOrder the names of pods, the first to go first; others go last
   * @param finished the names of the draining pods that may be deleted
   */
  public void scale(PodGroup group, int wanted, List<String> removalOrder, Set<String> finished) {
    List<Pod> draining = new ArrayList<>(group.draining());
    for (Pod pod : first(wanted - group.ordered(), takeBackOrder(draining))) {
      annotate(pod, Drain.cancellation());
      draining.remove(pod);
    }
    List<Pod> done = new ArrayList<>();
    for (Pod pod : List.copyOf(draining)) {
      if (finished.contains(name(pod))) {
        draining.remove(pod);
        done.add(mark(pod, Drain.DONE));
      }
    }
    // A Deployment in mid-rollout has more pods than its count, which are not ours to remove.
    int surplus = Math.min(group.ordered(), group.active().size()) - wanted;
    for (Pod pod : first(surplus, inOrder(group.active(), removalOrder))) {
      if (hasAddress(pod)) {
        draining.add(mark(pod, Drain.SURPLUS));
      } else {
        done.add(mark(pod, Drain.DONE));
      }
    }
    int count = wanted + draining.size();
    if (!done.isEmpty() && !controllerWouldRemove(done, group, count)) {
      done.forEach(api::delete);
    }
    write(group, count);
    // Left by an operator that was killed, or by a rise that overtook the ReplicaSet.
    group.live().stream().filter(Drain.DONE::marks).forEach(api::delete);
  }

  /** Drains an outlier, and starts another pod at once. */
  public void replace(PodGroup group, Pod outlier) {
    mark(outlier, Drain.OUTLIER);
    write(group, group.replicas() + 1);
  }

  /** Lets all pods serve again, for when the count is no longer Sojourn's. */
  public void cancelDrains(PodGroup group) {
    group.live().stream()
        .filter(PodState::draining)
        .forEach(pod -> annotate(pod, Drain.cancellation()));
  }

  private static boolean controllerWouldRemove(List<Pod> done, PodGroup group, int count) {
    Set<String> names = Set.copyOf(done.stream().map(GroupScaler::name).toList());
    List<Pod> live = group.live();
    return live.size() - count == done.size()
        && live.stream().filter(pod -> !names.contains(name(pod))).allMatch(PodState::ready)
        && live.stream().map(pod -> pod.getMetadata().getOwnerReferences()).distinct().count() == 1;
  }

  private static List<Pod> takeBackOrder(List<Pod> draining) {
    return draining.stream()
        .filter(Drain.SURPLUS::marks)
        .sorted(Comparator.comparing(pod -> !PodState.ready(pod)))
        .toList();
  }

  private static List<Pod> inOrder(List<Pod> pods, List<String> order) {
    Predicate<Pod> unlisted = pod -> !order.contains(name(pod));
    return pods.stream()
        .sorted(Comparator.comparing(unlisted::test).thenComparing(pod -> order.indexOf(name(pod))))
        .toList();
  }

  private static List<Pod> first(int count, List<Pod> pods) {
    return pods.stream().limit(Math.max(0, count)).toList();
  }

  /** Gateways probe a starting pod themselves, so any pod with an address may hold a request. */
  private static boolean hasAddress(Pod pod) {
    return pod.getStatus() != null && pod.getStatus().getPodIP() != null;
  }

  private Pod mark(Pod pod, Drain drain) {
    return annotate(pod, drain.annotations(clock.instant()));
  }

  private Pod annotate(Pod pod, Object annotations) {
    Pod written = api.merge(pod, Map.of("metadata", Map.of("annotations", annotations)));
    view.pods().written(written);
    return written;
  }

  private void write(PodGroup group, int count) {
    if (count == group.replicas()) {
      return;
    }
    var patch = Map.of("spec", Map.of("replicas", count));
    if (group.controller() instanceof Deployment deployment) {
      view.deployments().written(api.merge(deployment, patch));
    } else if (group.controller() instanceof ReplicaSet set) {
      view.replicaSets().written(api.merge(set, patch));
    }
  }

  private static String name(Pod pod) {
    return pod.getMetadata().getName();
  }
}
