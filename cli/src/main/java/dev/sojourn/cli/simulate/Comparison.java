package dev.sojourn.cli.simulate;

import dev.sojourn.autoscaler.Compliance;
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
import dev.sojourn.simulator.peer.PeerSetting;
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
  private @Nullable Tuning tuning;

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

  Runs run(PolicyName name, @Nullable Double target, @Nullable Double hold, boolean tune) {
    Peer peer = name.peer;
    if (peer == null) {
      return name == PolicyName.SOJOURN ? sojourn() : lambda();
    }
    // A fixed count has no default, and an untuned clairvoyant would be no floor.
    if (tune || (target == null && !peer.hasHold())) {
      return tuned(name, peer);
    }
    PeerSetting setting =
        target == null
            ? PeerSetting.defaults(peer, scenario)
            : PeerSetting.at(peer, target, scenario);
    return peer(name, hold == null ? setting : setting.withHold(hold), false, null);
  }

  private Runs tuned(PolicyName name, Peer peer) {
    if (tuning == null) {
      tuning = new Tuning(scenario, seeds);
    }
    Optional<Tuning.Choice> best = tuning.best(peer);
    if (best.isEmpty()) {
      String shown = peer == Peer.FIXED ? "maxReplicas" : "the default";
      String remark = "no setting meets the SLO, so " + shown + " is shown";
      return peer(name, PeerSetting.defaults(peer, scenario), false, remark);
    }
    String remark =
        scenario.objective().isHeldBy(best.get().score())
            ? null
            : "no setting holds the SLO, so this is the cheapest that meets it overall";
    return peer(name, best.get().setting(), true, remark);
  }

  private Runs peer(PolicyName name, PeerSetting setting, boolean tuned, @Nullable String remark) {
    Scenario own = setting.applyTo(scenario);
    Double hold = setting.peer().hasHold() ? setting.hold() : null;
    return new Runs(
        name, own, setting.target(), hold, tuned, remark, replicate(own, setting.policy()));
  }

  private Runs sojourn() {
    AtomicReference<Decision> last = new AtomicReference<>();
    List<Outcome> outcomes =
        replicate(
            scenario,
            new SojournPolicy(
                SpecSettings.of(spec),
                RouteSettings.of(Route.of(spec)),
                (decision, time) -> last.set(decision),
                start));
    Target target = spec.scaling().target();
    return new Runs(
        PolicyName.SOJOURN,
        scenario,
        target == null ? null : target.value(),
        null,
        false,
        remark(last.get()),
        outcomes);
  }

  private Runs lambda() {
    Policy policy = new Lambda(SpecSettings.of(spec).keepWarm());
    return new Runs(
        PolicyName.LAMBDA, scenario, null, null, false, null, replicate(scenario, policy));
  }

  private List<Outcome> replicate(Scenario own, Policy policy) {
    return seeds.stream().map(seed -> Simulation.run(own, policy, seed, onPercent)).toList();
  }

  private static @Nullable String remark(@Nullable Decision last) {
    if (last == null) {
      return null;
    }
    Double least = last.leastLatency();
    if (!last.sloAttainable() && least != null) {
      return "no number of pods can meet this SLO; the least latency is " + Format.duration(least);
    }
    return last.compliance().cause() == Compliance.Cause.MAX_REPLICAS
        ? "at the end, maxReplicas is too low for the load"
        : null;
  }
}
