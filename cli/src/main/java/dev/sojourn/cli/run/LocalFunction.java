package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.Prediction;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceSpec;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import dev.sojourn.gateway.routing.Gateway;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.operator.scaling.SpecSettings;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletionException;

/** Does for one function what the operator does on a cluster. One thread at a time calls it. */
final class LocalFunction {
  final String name;
  final LocalPods pods;
  private final String key;
  private final FunctionServiceSpec spec;
  private final Gateway gateway;
  private final Autoscaler autoscaler;
  private final InetSocketAddress address;
  private final LocalRuntime.Listener listener;
  private final int port;
  private Route route;
  private int concurrencyLimit;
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
    this.spec = function.getSpec();
    this.gateway = gateway;
    this.listener = listener;
    PodCommand command = new PodCommand(function, local.folder());
    if (!command.leftOut().isEmpty()) {
      listener.warning(name + " runs here without " + String.join(", ", command.leftOut()));
    }
    ScalingSettings settings = SpecSettings.of(spec);
    int most = local.maxProcesses();
    autoscaler =
        new Autoscaler(
            settings.withReplicas(
                Math.min(most, settings.minReplicas()), Math.min(most, settings.maxReplicas())),
            0);
    pods = new LocalPods(name, command, listener);
    pods.scaleTo(1, 0);
    address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    concurrencyLimit = autoscaler.decide(0, 1, 0).concurrencyLimit();
    route = Route.of(spec, concurrencyLimit);
    this.port = serve();
  }

  String url() {
    return "http://127.0.0.1:" + port;
  }

  /** A function that a regular report leaves out was idle. */
  void observe(GatewayReport report, double now) {
    if (report.early() && !report.functions().containsKey(key)) {
      return;
    }
    LoadReport load = report.functions().getOrDefault(key, LoadReport.idle(now - reportedAt));
    reportedAt = now;
    listener.reported(name, load);
    autoscaler.observe(load, now);
    pods.observe(load.pods(), route.timeoutSeconds(), now);
    apply(autoscaler.decide(now, pods.ordered(), pods.ready()), now);
  }

  void tend(double now) {
    pods.tend(now, autoscaler::observePodStart);
    List<PodEndpoint> current = pods.endpoints(route.http2());
    if (!current.equals(endpoints)) {
      endpoints = current;
      gateway.setPods(key, current);
    }
  }

  private void apply(Decision decision, double now) {
    if (decision.concurrencyLimit() != concurrencyLimit) {
      concurrencyLimit = decision.concurrencyLimit();
      route = Route.of(spec, concurrencyLimit);
      serve();
    }
    // The first process runs until it is ready, so that a wrong command shows at once.
    pods.scaleTo(Math.max(decision.replicas(), pods.proven() ? 0 : 1), now);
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
            decision.reason()),
        decision);
  }

  private int serve() {
    try {
      return gateway.serve(key, route, address).join();
    } catch (CompletionException e) {
      throw new BadInputException(
          requireNonNullElse(e.getCause(), e).getMessage() + "; choose another port with --port",
          e);
    }
  }
}
