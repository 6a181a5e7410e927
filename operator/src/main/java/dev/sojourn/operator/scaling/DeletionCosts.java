package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.PodState;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tells a ReplicaSet which of its ready pods to remove. It removes unready ones first anyway. */
final class DeletionCosts {

  private static final String GOES = "-1";
  private static final String STAYS = "0";

  /** A pod whose annotation must be written. */
  record Change(Pod pod, String cost) {}

  private DeletionCosts() {}

  /** The fewest writes that leave the last {@code kept} ready pods of the removal order. */
  static List<Change> changes(List<Pod> pods, List<String> removalOrder, int kept) {
    Map<String, Pod> serving = new HashMap<>();
    pods.stream()
        .filter(PodState::serving)
        .forEach(pod -> serving.put(pod.getMetadata().getName(), pod));
    List<Pod> ranked = removalOrder.stream().map(serving::get).filter(Objects::nonNull).toList();
    List<Change> changes = new ArrayList<>();
    for (int rank = 0; rank < ranked.size(); rank++) {
      Pod pod = ranked.get(rank);
      String cost = rank < ranked.size() - kept ? GOES : STAYS;
      if (!cost.equals(
          pod.getMetadata().getAnnotations().getOrDefault(PodState.DELETION_COST, STAYS))) {
        changes.add(new Change(pod, cost));
      }
    }
    return changes;
  }
}
