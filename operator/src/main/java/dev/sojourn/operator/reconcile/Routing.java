package dev.sojourn.operator.reconcile;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.AllowFrom;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Route;
import dev.sojourn.crds.ServingPort;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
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

  Routing(
      Api api,
      ClusterView view,
      Installation installation,
      Supplier<Stream<FunctionService>> functions,
      InstantSource clock) {
    this.view = view;
    this.installation = installation;
    this.applier = new Applier(api);
    var stored = new StoredPorts(api, view.portTables(), installation.namespace());
    this.ports = new GatewayPorts(stored, PortClaim.in(view), functions, clock);
    this.callers = new Callers(api, view, installation, ports);
  }

  /** Makes the Services, and first restricts the port if need be. */
  void connect(FunctionService function, Deployment deployment, DecisionStatus decision)
      throws Obstacle {
    Route route =
        Route.of(
            function.getSpec(),
            ServingPort.of(deployment.getSpec().getTemplate().getSpec()),
            decision.concurrency(),
            requireNonNullElse(decision.streamSlots(), 0));
    AllowFrom allowFrom = function.getSpec().allowFrom();
    int port = ports.of(function);
    callers.admit(port, allowFrom);
    applier.ensure(
        function, FunctionNetwork.service(function, route, port, allowFrom), view.services());
    applier.ensure(function, FunctionNetwork.podsService(function, route), view.services());
  }

  /**
   * For a spec that cannot be applied. The old route stays, and so do the old pods, which new
   * callers may not be meant for: callers are shut out as the spec says, but none is let in.
   */
  void onlyRestrict(FunctionService function) throws Obstacle {
    Service service = serviceOf(function).orElse(null);
    if (service == null) {
      return;
    }
    AllowFrom allowFrom =
        allowedByBoth(FunctionNetwork.allowFrom(service), function.getSpec().allowFrom());
    int port = ports.of(function);
    callers.admit(port, allowFrom);
    Optional<Route> route = FunctionNetwork.route(service);
    if (route.isPresent()) {
      applier.ensure(
          function,
          FunctionNetwork.service(function, route.get(), port, allowFrom),
          view.services());
    }
  }

  /**
   * Goes on whatever else is wrong, so that callers keep getting through, and as a stopping gateway
   * waits until no slice lists it.
   */
  void followGateways(FunctionService function) throws Obstacle {
    if (serviceOf(function).isPresent()
        || view.slices().ofFunction(Cache.key(function)).stream()
            .anyMatch(slice -> Ownership.owns(function, slice))) {
      applier.ensure(
          function,
          FunctionNetwork.slice(
              function, ports.of(function), view.readyGateways(), installation.addressType()),
          view.slices());
    }
  }

  /** A restriction ends one call after its port was taken from the gateways, for them to hear. */
  void tidy(Predicate<String> exists) {
    callers.prune(ports::isInUse);
    ports.releaseUnless(exists);
    try {
      ports.write();
    } catch (Obstacle obstacle) {
      LOG.warn("Could not write the port table: {}", obstacle.getMessage());
    }
    try {
      callers.write();
    } catch (Obstacle obstacle) {
      LOG.warn("Could not write the gateways' NetworkPolicy: {}", obstacle.getMessage());
    }
  }

  void release(String key) {
    ports.release(key);
  }

  private Optional<Service> serviceOf(FunctionService function) {
    return view.services()
        .get(Cache.key(function))
        .filter(found -> Ownership.owns(function, found));
  }

  private static @Nullable AllowFrom allowedByBoth(
      @Nullable AllowFrom one, @Nullable AllowFrom other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    return new AllowFrom(one.namespaces().stream().filter(other.namespaces()::contains).toList());
  }
}
