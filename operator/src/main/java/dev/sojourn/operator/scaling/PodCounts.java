package dev.sojourn.operator.scaling;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.workload.PodGroup;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;

/** A function's pods: those asked for, and those that serve. */
public record PodCounts(int ordered, int ready) {

  public static PodCounts of(FunctionService function, ClusterView view) {
    return of(PodGroup.of(function, view), view.pods().ofFunction(Cache.key(function)));
  }

  public static PodCounts of(List<PodGroup> groups, List<Pod> pods) {
    return new PodCounts(
        groups.stream().mapToInt(PodGroup::ordered).sum(),
        (int) pods.stream().filter(PodState::serving).count());
  }
}
