package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.control.ScaleTarget.Replica;
import dev.sojourn.reports.PodLoad;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which pods go first when the count falls. */
final class RemovalOrder {
  /*
   * Pods go by what their loss costs the callers. An outlier does them harm, so it goes first. Its
   * load says nothing, as a hung pod holds every request that it was given and looks the busiest.
   * A starting pod serves nobody yet, and one that warms up serves slowly. Of the rest, the idlest
   * is drained soonest. Between equals the newest goes, as in a ReplicaSet.
   *
   * In mode PerRequest the count falls because one pod's idle time has run out. That pod must go,
   * and not a new one that is in use, so there warm-up does not count.
   */
  private enum Rank {
    EJECTED,
    FAULTY,
    STARTING,
    /** Ready, but no gateway has listed it, so it holds no request. */
    UNLISTED,
    WARMING,
    SERVING
  }

  private record Candidate(Rank rank, PodLoad load) {}

  private static final Comparator<PodLoad> IDLEST_FIRST =
      Comparator.comparingInt(PodLoad::inFlight)
          .thenComparingDouble(load -> -load.idleSeconds())
          .thenComparingDouble(PodLoad::oldestSeconds)
          .thenComparingDouble(RemovalOrder::heldFor);

  private static final Comparator<Candidate> FIRST_TO_GO =
      Comparator.comparing(Candidate::rank)
          .thenComparingDouble(candidate -> -candidate.load().health().faultSeconds())
          .thenComparing(Candidate::load, IDLEST_FIRST);

  private RemovalOrder() {}

  /** Takes the replicas with the oldest first, and gives all their names. */
  static List<String> of(List<Replica> replicas, List<PodLoad> loads, ScalingMode mode) {
    Map<String, PodLoad> byName = new HashMap<>();
    loads.forEach(load -> byName.put(load.name(), load));
    List<Candidate> candidates = new ArrayList<>();
    for (Replica replica : replicas) {
      PodLoad load = byName.get(replica.name());
      candidates.add(
          load == null || !replica.ready()
              ? new Candidate(
                  replica.ready() ? Rank.UNLISTED : Rank.STARTING,
                  new PodLoad(replica.name(), 0, 0, false, 0, 0, 0))
              : new Candidate(rank(load, mode), load));
    }
    Collections.reverse(candidates);
    return candidates.stream().sorted(FIRST_TO_GO).map(pod -> pod.load().name()).toList();
  }

  private static Rank rank(PodLoad load, ScalingMode mode) {
    if (load.health().fault() != null) {
      return load.health().ejected() ? Rank.EJECTED : Rank.FAULTY;
    }
    return load.health().warming() && !(mode instanceof ScalingMode.PerRequest)
        ? Rank.WARMING
        : Rank.SERVING;
  }

  /**
   * Seconds that tell a long request from brief ones where a gateway reports no ages. Streams are
   * not timed, and last longest.
   */
  private static double heldFor(PodLoad load) {
    return load.inFlight() > 0 && load.busySeconds() == 0
        ? Double.POSITIVE_INFINITY
        : load.busySeconds();
  }
}
