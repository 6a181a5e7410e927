package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.WorkloadRef;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.operator.scaling.ScalingStatus;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Makes or adopts each function's Deployment, and hands it to the scaling loop. */
public final class Workloads {
  /** Until a replica count that is on its way has been written. */
  private static final Duration WRITE_WAIT = Duration.ofMillis(200);

  private final Map<String, Adoption> adoptions = new ConcurrentHashMap<>();
  private final Api api;
  private final ClusterView view;
  private final ScalingLoop scaling;
  private final CpuAdvisor cpu;
  private final InstantSource clock;
  private final Consumer<String> enqueue;
  private final DeploymentDependent deployment;

  /** {@code enqueue} takes the key of a function that is to be reconciled. */
  public Workloads(
      Api api,
      ClusterView view,
      ScalingLoop scaling,
      CpuAdvisor cpu,
      Installation installation,
      InstantSource clock,
      Consumer<String> enqueue) {
    this.api = api;
    this.view = view;
    this.scaling = scaling;
    this.cpu = cpu;
    this.clock = clock;
    this.enqueue = enqueue;
    this.deployment = new DeploymentDependent(api, view, installation);
  }

  Workload reconcile(FunctionService function, Context<FunctionService> context) {
    WorkloadRef reference = function.getSpec().workloadRef();
    try {
      Deployment current =
          reference == null
              ? deployment.ensure(function, context)
              : adoptionOf(function).attach(function, reference, clock.instant());
      return track(function, Optional.of(current), Optional.empty());
    } catch (ReconcileException e) {
      // When a new template is refused, the old pods are still scaled, and still reached.
      return track(function, view.deploymentOf(function), Optional.of(e));
    }
  }

  /**
   * Gives the count of an adopted Deployment back if the user or an HPA has taken it. It comes
   * after {@link #reconcile}, which has told the scaling loop to stop.
   *
   * @return when to look again
   */
  Optional<Duration> yieldCount(FunctionService function) {
    if (function.getSpec().workloadRef() == null) {
      return Optional.empty();
    }
    if (scaling.writing(Cache.key(function))) {
      return Optional.of(WRITE_WAIT);
    }
    adoptionOf(function).giveBack(function);
    return Optional.of(Adoption.RECHECK);
  }

  /**
   * Undoes the adoption of a function that is being deleted, and has been forgotten.
   *
   * @return when to try again, if it is too early
   */
  Optional<Duration> detach(FunctionService function) {
    if (scaling.writing(Cache.key(function))) {
      return Optional.of(WRITE_WAIT);
    }
    Adoption.detach(function, api, view);
    return Optional.empty();
  }

  void forget(String key) {
    Optional.ofNullable(adoptions.remove(key)).ifPresent(Adoption::close);
    scaling.forget(key);
    cpu.forget(key);
  }

  private Workload track(
      FunctionService function, Optional<Deployment> current, Optional<ReconcileException> error) {
    FunctionService scaled =
        error.isEmpty() ? function : AdmittedScaling.of(function, view.pools());
    // Even after a temporary error: the count found may not be recorded yet, or an HPA not seen.
    boolean handsOff = function.getSpec().workloadRef() != null && error.isPresent();
    Optional<ScalingStatus> status = current.map(found -> scaling.track(scaled, found, handsOff));
    return new Workload(
        current,
        current.filter(found -> error.isEmpty()).map(FunctionDeployment::revision),
        status,
        status.flatMap(found -> cpu.track(function, found)),
        scaled.getSpec().scaling(),
        error);
  }

  private Adoption adoptionOf(FunctionService function) {
    return adoptions.computeIfAbsent(
        Cache.key(function), key -> new Adoption(api, view, () -> enqueue.accept(key)));
  }
}
