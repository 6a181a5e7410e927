package dev.sojourn.cli.run;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.Constraints;
import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.autoscaler.control.DecisionListener;
import dev.sojourn.autoscaler.control.DesiredScale;
import dev.sojourn.autoscaler.control.InMemoryProfileStore;
import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.WallClock;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.specs.SpecSettings;
import java.time.Clock;
import java.util.List;

/** Hosts one function's control loop on this machine. One thread at a time calls it. */
final class LocalFunction implements DecisionListener {
  /** The first process runs until it is ready, so that a wrong command shows at once. */
  private static final Constraints UNPROVEN =
      new Constraints(Constraints.Mode.ACTIVE, 1, "Keeping 1 pod until it has been ready");

  final String name;
  final LocalPods pods;
  final LocalRoute route;
  private final String key;
  private final Gateway gateway;
  private final ControlLoop loop;
  private final LocalRuntime.Listener listener;
  private List<PodEndpoint> endpoints = List.of();
  private double reportedAt;

  LocalFunction(
      FunctionService function,
      int port,
      LocalRuntime.Settings local,
      Gateway gateway,
      LocalRuntime.Listener listener) {
    this.name = function.getMetadata().getName();
    this.key = Names.key("local", name);
    this.gateway = gateway;
    this.listener = listener;
    PodCommand command = new PodCommand(function, local.folder());
    if (!command.leftOut().isEmpty()) {
      listener.warning(name + " runs here without " + String.join(", ", command.leftOut()));
    }
    route = new LocalRoute(gateway, key, function.getSpec(), port);
    pods = new LocalPods(name, command, listener, route::limit);
    pods.scale(1, List.of(), 0);
    ScalingSettings asked = SpecSettings.of(function.getSpec());
    int most = local.maxProcesses();
    ScalingSettings settings =
        asked.withReplicas(
            Math.min(most, asked.minReplicas()), Math.min(most, asked.maxReplicas()));
    loop =
        new ControlLoop(
            settings,
            "",
            pods,
            new InMemoryProfileStore(),
            this,
            WallClock.of(Clock.systemUTC()),
            0);
    route.limit(PodLimits.of(loop.desired().decision()));
  }

  /** A function that a regular report leaves out was idle. */
  void observe(GatewayReport report, double now) {
    if (report.early() && !report.functions().containsKey(key)) {
      return;
    }
    LoadReport load = report.functions().getOrDefault(key, LoadReport.idle(now - reportedAt));
    reportedAt = now;
    listener.reported(name, load);
    pods.observe(load.pods(), route.current().timeoutSeconds(), now);
    loop.constrain(pods.proven() ? Constraints.NONE : UNPROVEN);
    loop.activate(report.gateway(), load, now);
    loop.observe(load, now);
    loop.decide(now);
  }

  void tend(double now) {
    pods.tend(now, loop::podStarted);
    List<PodEndpoint> current = pods.endpoints(route.current().http2());
    if (!current.equals(endpoints)) {
      endpoints = current;
      gateway.setPods(key, current);
    }
  }

  @Override
  public void decided(DesiredScale desired, double now) {
    Decision decision = desired.decision();
    Prediction prediction = decision.prediction();
    listener.decided(
        name,
        new Moment(
            now,
            decision.rate(),
            pods.ordered(),
            pods.ready(),
            decision.observedLatency(),
            prediction == null ? null : prediction.latency(),
            desired.reason()),
        decision);
  }
}
