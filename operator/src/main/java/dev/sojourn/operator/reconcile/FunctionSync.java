package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.FunctionNetwork;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.scaling.Findings;
import dev.sojourn.operator.scaling.PodCounts;
import dev.sojourn.operator.scaling.ScalingLoop;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over one function: its objects, then its status. Passes of a function never overlap. */
public final class FunctionSync {
  /** Status writes a second that pod churn may cause over all functions. */
  private static final int STATUS_RATE = 20;

  private final Map<String, Known> known = new ConcurrentHashMap<>();
  private final Api api;
  private final ClusterView view;
  private final ScalingLoop scaling;
  private final Installation installation;
  private final InstantSource clock;
  private final Applier applier;
  private final GatewayPorts ports;

  private record Known(String uid, StatusWriter status) {}

  /** The view must be filled, as it tells which ports are taken. */
  public FunctionSync(
      Api api,
      ClusterView view,
      ScalingLoop scaling,
      Installation installation,
      InstantSource clock) {
    this.api = api;
    this.view = view;
    this.scaling = scaling;
    this.installation = installation;
    this.clock = clock;
    this.applier = new Applier(api);
    this.ports = new GatewayPorts(view.services().all(), clock);
  }

  /** Returns when the function needs another pass even if nothing changes. */
  Optional<Duration> sync(FunctionService function) {
    StatusWriter status = statusWriter(function);
    var pass = new Pass(function, status.written());
    pass.run();
    Duration spacing =
        Duration.ofSeconds(Math.max(1, scaling.busyFunctions().size() / STATUS_RATE));
    return Stream.concat(
            status.write(function, pass.status(), spacing).stream(),
            pass.obstacles.stream().map(Obstacle::retryAfter))
        .min(Comparator.naturalOrder());
  }

  /** The garbage collector removes the objects. */
  void forget(String key) {
    known.remove(key);
    scaling.forget(key);
    ports.release(key);
  }

  /** All functions, those whose callers would notice a delay first. */
  List<String> keysBusyFirst() {
    Set<String> busy = scaling.busyFunctions();
    return known.keySet().stream()
        .sorted(Comparator.comparing(key -> !busy.contains(key)))
        .toList();
  }

  private StatusWriter statusWriter(FunctionService function) {
    String key = Cache.key(function);
    String uid = function.getMetadata().getUid();
    if (known.containsKey(key) && !known.get(key).uid().equals(uid)) {
      forget(key);
    }
    return known
        .computeIfAbsent(key, absent -> new Known(uid, new StatusWriter(function, api, clock)))
        .status();
  }

  private final class Pass {
    private final List<Obstacle> obstacles = new ArrayList<>();
    private final FunctionService function;
    private final FunctionServiceStatus before;
    private final String key;
    private @Nullable Deployment deployment;
    private @Nullable Findings findings;

    Pass(FunctionService function, FunctionServiceStatus before) {
      this.function = function;
      this.before = before;
      this.key = Cache.key(function);
    }

    /** When a new template is refused, the old pods are still scaled, and still reached. */
    void run() {
      try {
        deployment = applier.ensure(function, desiredDeployment(), view.deployments());
      } catch (Obstacle obstacle) {
        obstacles.add(obstacle);
        deployment =
            view.deployments()
                .get(key)
                .filter(found -> Ownership.owns(function, found))
                .orElse(null);
      }
      findings = deployment == null ? null : scaling.track(function, deployment);
      try {
        connect();
      } catch (Obstacle obstacle) {
        obstacles.add(obstacle);
      }
    }

    private Deployment desiredDeployment() throws Obstacle {
      try {
        return FunctionDeployment.of(function, installation.scheduler());
      } catch (IllegalArgumentException e) {
        throw Obstacle.lasting("InvalidTemplate", String.valueOf(e.getMessage()));
      }
    }

    private void connect() throws Obstacle {
      if (findings != null && obstacles.isEmpty()) {
        Route route = Route.of(function.getSpec(), findings.decision().concurrency());
        applier.ensure(
            function,
            FunctionNetwork.service(function, route, ports.of(function)),
            view.services());
        followGateways();
        applier.ensure(function, FunctionNetwork.podsService(function, route), view.services());
      } else if (view.services()
          .get(key)
          .filter(found -> Ownership.owns(function, found))
          .isPresent()) {
        followGateways();
      }
    }

    private void followGateways() throws Obstacle {
      applier.ensure(
          function,
          FunctionNetwork.slice(
              function, ports.of(function), view.readyGateways(), installation.addressType()),
          view.slices());
    }

    FunctionServiceStatus status() {
      ObjectMeta metadata = function.getMetadata();
      PodCounts pods =
          deployment == null
              ? new PodCounts(0, 0)
              : PodCounts.of(deployment, view.pods().ofFunction(key));
      DecisionStatus decision = findings == null ? before.decision() : findings.decision();
      return new FunctionServiceStatus(
          metadata.getGeneration(),
          new Conditions(before, metadata.getGeneration(), clock.instant())
              .health(health())
              .attainability(decision)
              .list(),
          Names.url(metadata.getNamespace(), metadata.getName()),
          function.getSpec().slo().inShort(),
          pods.ordered(),
          pods.ready(),
          decision,
          findings == null ? before.profileRevision() : findings.revision(),
          findings == null ? before.profile() : findings.profile());
    }

    private Health health() {
      if (deployment == null || !obstacles.isEmpty()) {
        return obstacles.get(0).health();
      }
      Health health =
          WorkloadHealth.of(
              deployment,
              view.pods().ofFunction(key),
              before
                  .condition(Conditions.READY)
                  .filter(
                      ready ->
                          before.observedGeneration() == function.getMetadata().getGeneration()));
      return health.state() == Health.State.READY && view.readyGateways().isEmpty()
          ? Health.reconciling("NoGateway", "No gateway pod is ready.")
          : health;
    }
  }
}
