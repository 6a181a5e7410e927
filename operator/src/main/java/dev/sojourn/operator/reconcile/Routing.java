package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Route;
import dev.sojourn.crds.ServingPort;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.InstantSource;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Leads each function's callers to its own port at the gateways. */
final class Routing {
  private static final Logger LOG = LoggerFactory.getLogger(Routing.class);

  private final ClusterView view;
  private final Installation installation;
  private final Applier applier;
  private final GatewayPorts ports;
  private final Callers callers;

  Routing(Api api, ClusterView view, Installation installation, InstantSource clock) {
    this.view = view;
    this.installation = installation;
    this.applier = new Applier(api);
    this.ports = new GatewayPorts(view.services().all(), clock);
    this.callers = new Callers(api, view, installation, ports);
  }

  /** Makes the Services, and first restricts the port if need be. */
  void connect(
      FunctionService function, Deployment deployment, @Nullable Integer learnedConcurrency)
      throws Obstacle {
    Route route =
        Route.of(
            function.getSpec(),
            ServingPort.of(deployment.getSpec().getTemplate().getSpec()),
            learnedConcurrency);
    int port = ports.of(function);
    callers.admit(port, function.getSpec().allowFrom());
    applier.ensure(function, FunctionNetwork.service(function, route, port), view.services());
    applier.ensure(function, FunctionNetwork.podsService(function, route), view.services());
  }

  /** Needs only the Service, so that callers keep getting through whatever else is wrong. */
  void followGateways(FunctionService function) throws Obstacle {
    if (view.services()
        .get(Cache.key(function))
        .filter(found -> Ownership.owns(function, found))
        .isPresent()) {
      applier.ensure(
          function,
          FunctionNetwork.slice(
              function, ports.of(function), view.readyGateways(), installation.addressType()),
          view.slices());
    }
  }

  /** A restriction outlasts its function until the Service has gone, as the port is served. */
  void tidy() {
    if (!installation.networkPolicies()) {
      return;
    }
    Set<Integer> served =
        view.services().all().stream()
            .flatMap(service -> FunctionNetwork.gatewayPort(service).stream())
            .collect(Collectors.toSet());
    callers.prune(port -> served.contains(port) || ports.isHeld(port));
    try {
      callers.write();
    } catch (Obstacle obstacle) {
      LOG.warn("Could not write the gateways' NetworkPolicy: {}", obstacle.getMessage());
    }
  }

  void release(String key) {
    ports.release(key);
  }
}
