package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.peer.PeerSetting;
import dev.sojourn.simulator.platform.GatewayQueue;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Tuning;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The runs of one case. */
final class Contest {
  /** Which queue a peer's requests wait in. */
  enum Queue {
    OWN,
    SOJOURNS;

    Policy before(Policy peer) {
      return this == OWN ? peer : new GatewayQueue(peer);
    }
  }

  private final Case of;
  private final Scenario scenario;
  private final List<Peer> rivals;
  private final List<Long> seeds;
  private final StandingCache cache;
  private final Map<Queue, Tuning> tunings = new EnumMap<>(Queue.class);

  Contest(Case of, List<Peer> rivals, List<Long> seeds, StandingCache cache) {
    this.of = of;
    this.scenario = of.scenario();
    this.rivals = rivals;
    this.seeds = seeds;
    this.cache = cache;
  }

  List<Peer> rivals() {
    return rivals;
  }

  Standing sojourn(ScalingMode mode) {
    Policy policy = SojournPolicy.of(scenario).withScaling(settings -> settings.withMode(mode));
    return Standing.of(scenario, policy, seeds, "defaults");
  }

  Optional<Standing> bestRival(Queue queue) {
    return rivals.stream()
        .flatMap(peer -> tuned(peer, queue).stream())
        .min(Comparator.comparingDouble(Standing::pods));
  }

  Optional<Standing> tuned(Peer peer, Queue queue) {
    return cache.get(
        key(peer, "tuned with queue " + queue),
        () ->
            tunings
                .computeIfAbsent(queue, any -> new Tuning(scenario, seeds, queue::before))
                .best(peer)
                .map(choice -> run(choice.setting(), queue)));
  }

  Optional<Standing> untuned(Peer peer) {
    return cache.get(
        key(peer, "untuned"),
        () -> Optional.of(run(PeerSetting.defaults(peer, scenario), Queue.OWN)));
  }

  Optional<Standing> inFleet(Peer peer, Fleet fleet) {
    return cache.get(
        key(peer, "in fleet " + fleet.id()),
        () -> fleet.setting(peer).map(shared -> run(shared.in(scenario), Queue.OWN)));
  }

  private Standing run(PeerSetting setting, Queue queue) {
    return Standing.of(
        setting.applyTo(scenario), queue.before(setting.policy()), seeds, Tables.setting(setting));
  }

  private String key(Peer peer, String how) {
    return of.name() + "," + peer + "," + how + "," + seeds;
  }
}
