package dev.sojourn.cli.simulate;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.output.Format;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Route;
import dev.sojourn.crds.Target;
import dev.sojourn.gateway.routing.RouteSettings;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Lambda;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Tuning;
import dev.sojourn.specs.SpecSettings;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Runs policies on one function and one scenario, all with the same seeds. */
final class Comparison {
  private final FunctionServiceSpec spec;
  private final Scenario scenario;
  private final Instant start;
  private final List<Long> seeds;
  private final Runnable onPercent;
  private @Nullable Runs sojourn;

  Comparison(
      FunctionServiceSpec spec,
      Scenario scenario,
      Instant start,
      List<Long> seeds,
      Runnable onPercent) {
    this.spec = spec;
    this.scenario = scenario;
    this.start = start;
    this.seeds = seeds;
    this.onPercent = onPercent;
  }

  Runs run(PolicyName name, @Nullable Double target, boolean tune) {
    Peer peer = name.peer;
    if (peer == null) {
      return name == PolicyName.SOJOURN ? sojourn() : lambda();
    }
    // An untuned clairvoyant would be no floor.
    boolean wanted = tune || (peer == Peer.CLAIRVOYANT && target == null);
    Optional<Tuning.Choice> best =
        wanted
            ? Tuning.toHold(scenario, seeds).noStricterThan(sojourn().score()).best(peer)
            : Optional.empty();
    double used =
        best.map(Tuning.Choice::target)
            .orElse(target == null ? peer.defaultTarget(scenario) : target);
    String remark =
        wanted && best.isEmpty()
            ? "no target holds the SLO or does as well as Sojourn, so the default is shown"
            : null;
    return new Runs(name, scenario, used, best.isPresent(), remark, replicate(peer.policy(used)));
  }

  private Runs sojourn() {
    if (sojourn == null) {
      AtomicReference<Decision> last = new AtomicReference<>();
      List<Outcome> outcomes =
          replicate(
              new SojournPolicy(
                  SpecSettings.of(spec),
                  RouteSettings.of(Route.of(spec)),
                  (decision, time) -> last.set(decision),
                  start));
      Target target = spec.scaling().target();
      sojourn =
          new Runs(
              PolicyName.SOJOURN,
              scenario,
              target == null ? null : target.value(),
              false,
              unattainable(last.get()),
              outcomes);
    }
    return sojourn;
  }

  private Runs lambda() {
    Policy policy = new Lambda(SpecSettings.of(spec).keepWarm());
    return new Runs(PolicyName.LAMBDA, scenario, null, false, null, replicate(policy));
  }

  private List<Outcome> replicate(Policy policy) {
    return seeds.stream().map(seed -> Simulation.run(scenario, policy, seed, onPercent)).toList();
  }

  private static @Nullable String unattainable(@Nullable Decision last) {
    return last == null || last.sloAttainable() || last.leastLatency() == null
        ? null
        : "no number of pods can meet this SLO; the least latency is "
            + Format.duration(last.leastLatency());
  }
}
