package dev.sojourn.operator.scaling;

import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.reports.PodLoad;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells a ReplicaSet which pods to remove: those with the fewest requests, longest idle first. */
final class DeletionCosts {

  private static final String GOES = "-1";
  private static final String STAYS = "0";

  /** A pod whose annotation must be written. */
  record Change(Pod pod, String cost) {}

  private DeletionCosts() {}

  /** The fewest writes that leave the {@code kept} busiest pods. Unready ones go first anyway. */
  static List<Change> changes(List<Pod> pods, List<PodLoad> loads, int kept) {
    if (loads.isEmpty()) {
      return List.of();
    }
    Map<String, PodLoad> byName =
        loads.stream().collect(Collectors.toMap(PodLoad::name, load -> load));
    Comparator<PodLoad> busiestFirst =
        Comparator.comparingInt(PodLoad::inFlight)
            .reversed()
            .thenComparingDouble(PodLoad::idleSeconds)
            .thenComparingDouble(load -> -heldFor(load));
    List<Pod> ranked =
        pods.stream()
            .filter(PodState::serving)
            .sorted(
                Comparator.comparing(
                    pod -> byName.get(pod.getMetadata().getName()),
                    Comparator.nullsLast(busiestFirst)))
            .toList();
    return IntStream.range(0, ranked.size())
        .mapToObj(rank -> new Change(ranked.get(rank), rank < kept ? STAYS : GOES))
        .filter(
            change ->
                !change.cost.equals(
                    change
                        .pod
                        .getMetadata()
                        .getAnnotations()
                        .getOrDefault(PodState.DELETION_COST, STAYS)))
        .toList();
  }

  /** Seconds that tell a long request from brief ones. Streams are not timed, and last longest. */
  private static double heldFor(PodLoad load) {
    return load.inFlight() > 0 && load.busySeconds() == 0
        ? Double.POSITIVE_INFINITY
        : load.busySeconds();
  }
}
