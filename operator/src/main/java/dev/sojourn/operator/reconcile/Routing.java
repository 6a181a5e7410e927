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
import io.javaoperatorsdk.operator.api.reconciler.Context;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Leads each function's callers to its own port at the gateways. */
public final class Routing {
  private static final Logger LOG = LoggerFactory.getLogger(Routing.class);

  private final ClusterView view;

  private final GatewayPorts ports;
  private final Callers callers;
  private final ServiceDependent service;
  private final PodsServiceDependent podsService;
  private final EndpointSliceDependent slice;

  /**
   * The view must be filled, as it tells whose callers are restricted.
   *
   * @param functions all that exist; not asked before the first reconciliation
   */
  public Routing(
      Api api,
      ClusterView view,
      Installation installation,
      Supplier<Stream<FunctionService>> functions,
      InstantSource clock) {
    this.view = view;

    var stored = new StoredPorts(api, view.portTables(), installation.namespace());
    this.ports = new GatewayPorts(stored, PortClaim.in(view), functions, clock);
    this.callers = new Callers(api, view, installation, ports);
    this.service = new ServiceDependent(api, view);
    this.podsService = new PodsServiceDependent(api, view);
    this.slice = new EndpointSliceDependent(api, view, ports, installation);
  }

  void reconcileServices(
      FunctionService function, Workload workload, Context<FunctionService> context) {
    if (workload.error().isPresent()) {
      serviceOf(function).ifPresent(found -> onlyRestrict(function, workload, found, context));
      return;
    }
    AllowFrom allowFrom = function.getSpec().allowFrom();
    new ServiceConfig(route(function, workload), admit(function, allowFrom), allowFrom)
        .putIn(context);
    service.ensure(function, context);
    podsService.ensure(function, context);
  }

  /**
   * Goes on whatever else is wrong, so that callers keep getting through, and as a stopping gateway
   * waits until no slice lists it.
   */
  void reconcileEndpoints(FunctionService function, Context<FunctionService> context) {
    if (serviceOf(function).isPresent()
        || view.slices().ofFunction(Cache.key(function)).stream()
            .anyMatch(found -> Ownership.owns(function, found))) {
      slice.ensure(function, context);
    }
  }

  /**
   * Frees the ports of deleted functions, and restores the port table and the gateways' policy. A
   * restriction ends one call after its port was taken from the gateways, for them to hear.
   *
   * @return false if a write failed
   */
  boolean reconcileSharedObjects(Predicate<String> exists) {
    callers.prune(ports::isInUse);
    ports.releaseUnless(exists);
    boolean table = attempt("the port table", ports::write);
    boolean policy = attempt("the gateways' NetworkPolicy", callers::write);
    return table && policy;
  }

  /** Our own writes count too. */
  void onSharedObjectChange(Runnable listener) {
    view.portTables().listen((table, deleted) -> listener.run());
    view.policies().listen((policy, deleted) -> listener.run());
  }

  void release(String key) {
    ports.release(key);
  }

  private static Route route(FunctionService function, Workload workload) {
    DecisionStatus decision = workload.scaling().orElseThrow().decision();
    return Route.of(
            function.getSpec(),
            ServingPort.of(workload.deployment().orElseThrow().getSpec().getTemplate().getSpec()),
            decision.concurrency(),
            requireNonNullElse(decision.streamSlots(), 0))
        .withSplit(workload.split());
  }

  /**
   * For a spec that cannot be applied. The old route stays, and so do the old pods, which new
   * callers may not be meant for: callers are shut out as the spec says, but none is let in. Only
   * the split follows the rollout, which goes on.
   */
  private void onlyRestrict(
      FunctionService function,
      Workload workload,
      Service current,
      Context<FunctionService> context) {
    AllowFrom allowFrom =
        allowedByBoth(FunctionNetwork.allowFrom(current), function.getSpec().allowFrom());
    int port = admit(function, allowFrom);
    Optional<Route> route =
        FunctionNetwork.route(current)
            .map(old -> workload.split() == null ? old : old.withSplit(workload.split()));
    if (route.isPresent()) {
      new ServiceConfig(route.get(), port, allowFrom).putIn(context);
      service.ensure(function, context);
    }
  }

  /** Gives the function's port, once it is restricted if need be. */
  private int admit(FunctionService function, @Nullable AllowFrom allowFrom) {
    int port = ports.of(function);
    callers.admit(port, allowFrom);
    return port;
  }

  private static boolean attempt(String object, Runnable write) {
    try {
      write.run();
      return true;
    } catch (ReconcileException e) {
      LOG.warn("Could not write {}: {}", object, e.getMessage());
      return false;
    }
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
