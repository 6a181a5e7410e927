package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Balancing;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Trials;
import dev.sojourn.simulator.study.Tuning;
import dev.sojourn.simulator.study.Tuning.Choice;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** The runs of one case. Every score is a mean over the seeds. */
final class Contest {
  static final List<Peer> RIVALS = List.of(Peer.KNATIVE, Peer.KNATIVE_RPS, Peer.HPA);

  /** Sojourn's score, and the rivals that have a target as good as it asks. */
  record Result(Case of, Score sojourn, Map<Peer, Choice> rivals) {
    OptionalDouble bestRival() {
      return rivals.values().stream().mapToDouble(choice -> choice.score().meanReplicas()).min();
    }

    OptionalDouble ratio() {
      return bestRival().stream().map(pods -> sojourn.meanReplicas() / pods).findAny();
    }
  }

  private final Case of;
  private final Scenario scenario;
  private final List<Long> seeds;
  private final TrialCache cache;

  Contest(Case of, List<Long> seeds, TrialCache cache) {
    this.of = of;
    this.scenario = of.scenario();
    this.seeds = seeds;
    this.cache = cache;
  }

  Score sojourn(ScalingMode mode) {
    Policy policy = SojournPolicy.of(scenario).withScaling(settings -> settings.withMode(mode));
    return Score.mean(
        seeds.stream().map(seed -> Simulation.run(scenario, policy, seed).score()).toList());
  }

  Result against(Score sojourn, Balancing balancing) {
    Map<Peer, Choice> rivals = new EnumMap<>(Peer.class);
    for (Peer peer : RIVALS) {
      tuned(peer, balancing, sojourn).ifPresent(choice -> rivals.put(peer, choice));
    }
    return new Result(of, sojourn, rivals);
  }

  Optional<Choice> tuned(Peer peer, Balancing balancing, Score sojourn) {
    return Tuning.toHold(scenario, seeds)
        .noStricterThan(sojourn)
        .best(peer, trials(peer, balancing));
  }

  Score untuned(Peer peer) {
    Trials trials = trials(peer, Balancing.ACTIVATOR);
    double target = peer.defaultTarget(scenario);
    return Score.mean(seeds.stream().map(seed -> trials.score(target, seed, any -> true)).toList());
  }

  private Trials trials(Peer peer, Balancing balancing) {
    String name = of.name() + " " + peer + (peer.isKnative() ? " " + balancing : "");
    return cache.around(name, Trials.of(scenario, target -> peer.policy(target, balancing)));
  }
}
