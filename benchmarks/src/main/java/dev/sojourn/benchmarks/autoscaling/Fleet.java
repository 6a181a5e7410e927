package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.study.FleetTuning;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Cases that share one setting of each peer. It has to meet the SLO in six of every seven. */
final class Fleet {
  private static final int CASES_FOR_EACH_MISS = 7;

  private final List<Case> cases;
  private final FleetTuning tuning;
  private final Map<Peer, Optional<FleetTuning.Shared>> settings = new EnumMap<>(Peer.class);

  Fleet(List<Case> cases, List<Long> seeds) {
    this.cases = cases;
    tuning =
        new FleetTuning(
            cases.stream().map(Case::scenario).toList(), seeds, cases.size() / CASES_FOR_EACH_MISS);
  }

  /** Differs between sets of cases. */
  String id() {
    return Integer.toHexString(cases.stream().map(Case::name).toList().hashCode());
  }

  synchronized Optional<FleetTuning.Shared> setting(Peer peer) {
    return settings.computeIfAbsent(peer, tuning::best);
  }
}
