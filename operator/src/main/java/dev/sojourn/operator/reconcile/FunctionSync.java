package dev.sojourn.operator.reconcile;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.SpecCheck;
import dev.sojourn.crds.WorkloadRef;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.operator.scaling.ScalingStatus;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Keeps functions in step, one pass at a time. Passes over one function never overlap. */
public final class FunctionSync {
  /** Status writes a second that pod churn may cause over all functions. */
  private static final int STATUS_RATE = 20;

  /** Seconds between writes of the figures that each flap of the verdict on the SLO renews. */
  private static final int FLAPPING_SPACING = 5;

  /** Until a replica count that is on its way has been written. */
  private static final Duration WRITE_WAIT = Duration.ofMillis(200);

  private final Map<String, Known> known = new ConcurrentHashMap<>();
  private final Api api;
  private final ClusterView view;
  private final ScalingLoop scaling;
  private final CpuAdvisor cpu;
  private final Installation installation;
  private final InstantSource clock;
  private final Consumer<String> askForPass;
  private final Applier applier;
  private final Routing routing;
  private volatile boolean gatewaysSilent;

  private record Known(String uid, StatusWriter status, SloCondition slo, Adoption adoption) {}

  /**
   * The view must be filled, as it tells whose callers are restricted.
   *
   * @param functions all that exist; not asked before the first pass
   */
  public FunctionSync(
      Api api,
      ClusterView view,
      Supplier<Stream<FunctionService>> functions,
      ScalingLoop scaling,
      CpuAdvisor cpu,
      Installation installation,
      InstantSource clock,
      Consumer<String> askForPass) {
    this.api = api;
    this.view = view;
    this.scaling = scaling;
    this.cpu = cpu;
    this.installation = installation;
    this.clock = clock;
    this.askForPass = askForPass;
    this.applier = new Applier(api);
    this.routing = new Routing(api, view, installation, functions, clock);
  }

  /** Returns when the function needs another pass even if nothing changes. */
  Optional<Duration> sync(FunctionService function) {
    Known state = known(function);
    List<Obstacle> obstacles = new ArrayList<>();
    Optional<Deployment> deployment;
    try {
      deployment = Optional.of(workload(function, state));
    } catch (Obstacle obstacle) {
      obstacles.add(obstacle);
      // When a new template is refused, the old pods are still scaled, and still reached.
      deployment = view.deploymentOf(function);
    }
    // Even a passing one: the count found may not be recorded yet, or an HPA not looked for.
    boolean hindered = function.getSpec().workloadRef() != null && !obstacles.isEmpty();
    FunctionService scaled =
        obstacles.isEmpty() ? function : AdmittedScaling.of(function, view.pools());
    Optional<ScalingStatus> scalingStatus =
        deployment.map(found -> scaling.track(scaled, found, hindered));
    Optional<CpuStatus> advice = scalingStatus.flatMap(found -> cpu.track(function, found));
    try {
      if (obstacles.isEmpty()) {
        routing.connect(function, deployment.orElseThrow(), scalingStatus.orElseThrow().decision());
      } else {
        routing.onlyRestrict(function);
      }
    } catch (Obstacle obstacle) {
      obstacles.add(obstacle);
    }
    try {
      routing.followGateways(function);
    } catch (Obstacle obstacle) {
      obstacles.add(obstacle);
    }
    List<Duration> waits = new ArrayList<>();
    if (function.getSpec().workloadRef() != null) {
      try {
        waits.add(settleAdoption(function, state.adoption()));
      } catch (Obstacle obstacle) {
        obstacles.add(obstacle);
      }
    }
    // It comes last, as a faulty schedule is in the way of nothing but itself.
    List<String> faults = SpecCheck.problems(function.getSpec().scaling().schedules());
    if (!faults.isEmpty()) {
      obstacles.add(Obstacle.lasting("InvalidSchedule", String.join("; ", faults)));
    }

    Instant now = clock.instant();
    FunctionServiceStatus before = state.status().written();
    Optional<Health> hindrance =
        hindered ? Optional.of(obstacles.get(0).health()) : Optional.empty();
    SloVerdict verdict =
        state
            .slo()
            .next(
                before,
                function.getMetadata().getGeneration(),
                !gatewaysSilent,
                scalingStatus.map(ScalingStatus::compliance).orElse(Compliance.UNKNOWN),
                scalingStatus.flatMap(found -> shortage(function, scaled, hindrance, found, now)),
                now);
    FunctionServiceStatus status =
        new StatusDraft(function, before, view, now)
            .of(deployment, scalingStatus, advice, obstacles, verdict);
    Optional<Duration> flapping = state.slo().flapping(now);
    flapping.ifPresent(waits::add);
    Duration spacing =
        Duration.ofSeconds(
            Math.max(
                flapping.isPresent() ? FLAPPING_SPACING : 1,
                scaling.busyFunctions().size() / STATUS_RATE));
    obstacles.forEach(obstacle -> waits.add(obstacle.retryAfter()));
    state.status().write(function, status, spacing).ifPresent(waits::add);
    return waits.stream().min(Comparator.naturalOrder());
  }

  private Optional<Shortage> shortage(
      FunctionService function,
      FunctionService scaled,
      Optional<Health> hindrance,
      ScalingStatus status,
      Instant now) {
    if (status.compliance().met()) {
      return Optional.empty();
    }
    List<Pod> pods = view.pods().ofFunction(Cache.key(function));
    return Shortage.ofScaling(function.getSpec(), scaled.getSpec().scaling(), hindrance, status)
        .or(
            () ->
                view.deploymentOf(function)
                    .flatMap(found -> Shortage.ofPods(found, pods, status, now)));
  }

  /** Takes whether the gateways have stopped reporting, from one thread. No SLO is judged then. */
  public void gatewaysSilent(boolean silent) {
    if (silent != gatewaysSilent) {
      gatewaysSilent = silent;
      keysBusyFirst().forEach(askForPass);
    }
  }

  /** Lets go of a function that is being deleted. The garbage collector removes its objects. */
  Optional<Duration> finish(FunctionService function) {
    forget(Cache.key(function));
    if (scaling.writing(Cache.key(function))) {
      return Optional.of(WRITE_WAIT);
    }
    Adoption.detach(function, api, view);
    return Optional.empty();
  }

  /** Forgets the functions that no longer exist, and what is left of them in shared objects. */
  void tidy(Predicate<String> exists) {
    known.keySet().stream().filter(exists.negate()).forEach(this::forget);
    routing.tidy(exists);
  }

  private void forget(String key) {
    Known state = known.remove(key);
    if (state != null) {
      state.adoption().close();
    }
    scaling.forget(key);
    cpu.forget(key);
    routing.release(key);
  }

  /** All functions, those whose callers would notice a delay first. */
  List<String> keysBusyFirst() {
    Set<String> busy = scaling.busyFunctions();
    return known.keySet().stream()
        .sorted(Comparator.comparing(key -> !busy.contains(key)))
        .toList();
  }

  /** Comes after the scaling loop has heard of any restraint. Returns when to look again. */
  private Duration settleAdoption(FunctionService function, Adoption adoption) throws Obstacle {
    if (scaling.writing(Cache.key(function))) {
      return WRITE_WAIT;
    }
    adoption.giveBack(function);
    return Adoption.RECHECK;
  }

  private Deployment workload(FunctionService function, Known state) throws Obstacle {
    WorkloadRef reference = function.getSpec().workloadRef();
    if (reference != null) {
      return state.adoption().attach(function, reference, clock.instant());
    }
    Deployment desired;
    try {
      desired = FunctionDeployment.of(function, installation.scheduler());
    } catch (IllegalArgumentException e) {
      throw Obstacle.lasting("InvalidTemplate", String.valueOf(e.getMessage()));
    }
    Optional<PoolAdmission> admission = PoolAdmission.of(function, view.pools());
    if (admission.isPresent()) {
      admission.get().place(desired.getSpec().getTemplate().getSpec());
    }
    return applier.ensure(function, desired, view.deployments());
  }

  private Known known(FunctionService function) {
    String key = Cache.key(function);
    String uid = function.getMetadata().getUid();
    Known earlier = known.get(key);
    if (earlier != null && !earlier.uid().equals(uid)) {
      forget(key);
    }
    return known.computeIfAbsent(
        key,
        absent ->
            new Known(
                uid,
                new StatusWriter(function, api, clock),
                new SloCondition(),
                new Adoption(api, view, () -> askForPass.accept(key))));
  }
}
