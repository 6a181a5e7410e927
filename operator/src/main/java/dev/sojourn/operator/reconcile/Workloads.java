package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.crds.WorkloadRef;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.objects.Revision;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.operator.scaling.ScalingStatus;
import dev.sojourn.operator.workload.TemplateWorkload;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClientException;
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
  private final TemplateWorkload templates;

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
    this.templates = new TemplateWorkload(api, view, installation.scheduler(), clock);
  }

  Workload reconcile(FunctionService function) {
    WorkloadRef reference = function.getSpec().workloadRef();
    try {
      if (reference == null) {
        return reconcileTemplate(function);
      }
      Deployment adopted = adoptionOf(function).attach(function, reference, clock.instant());
      return track(function, Optional.of(adopted), Optional.empty(), Optional.empty());
    } catch (ReconcileException e) {
      // When a new template is refused, the old pods are still scaled, and still reached.
      return track(function, view.deploymentOf(function), Optional.empty(), Optional.of(e));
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

  /** A rollout that is under way goes on while the spec is faulty, or awaits its admission. */
  private Workload reconcileTemplate(FunctionService function) {
    Optional<Revision> spec = Optional.empty();
    Optional<ReconcileException> error = Optional.empty();
    try {
      spec = Optional.of(revisionOf(function));
    } catch (ReconcileException e) {
      error = Optional.of(e);
    }
    TemplateWorkload.Result result = writeObjects(function, spec);
    return track(function, result.deployment(), result.wanted(), error);
  }

  private Revision revisionOf(FunctionService function) {
    Revision revision;
    try {
      revision = Revision.of(function);
    } catch (IllegalArgumentException e) {
      throw ReconcileException.permanent("InvalidTemplate", String.valueOf(e.getMessage()));
    }
    return PoolAdmission.of(function, view.pools())
        .map(admission -> admission.place(revision))
        .orElse(revision);
  }

  private TemplateWorkload.Result writeObjects(FunctionService function, Optional<Revision> spec) {
    String key = Cache.key(function);
    RolloutStatus rollout =
        scaling
            .rollout(key)
            .or(() -> Optional.ofNullable(function.getStatus()).map(FunctionServiceStatus::rollout))
            .orElse(null);
    try {
      return scaling.exclusively(
          key, () -> templates.reconcile(function, ownDeployment(function), spec, rollout));
    } catch (KubernetesClientException e) {
      throw ReconcileException.of(Deployment.class, e);
    }
  }

  /** Asks the server too, as the cache has only the objects that carry a function's label. */
  private Optional<Deployment> ownDeployment(FunctionService function) {
    ObjectMeta named = function.getMetadata();
    Optional<Deployment> found =
        view.deployments()
            .get(Cache.key(function))
            .or(() -> api.fetch(Deployment.class, named.getNamespace(), named.getName()));
    found.ifPresent(deployment -> FunctionDependent.requireOwned(function, deployment));
    return found;
  }

  private Workload track(
      FunctionService function,
      Optional<Deployment> current,
      Optional<String> wanted,
      Optional<ReconcileException> error) {
    FunctionService scaled =
        error.isEmpty() ? function : AdmittedScaling.of(function, view.pools());
    // Even after a temporary error: the count found may not be recorded yet, or an HPA not seen.
    boolean handsOff = function.getSpec().workloadRef() != null && error.isPresent();
    Optional<ScalingStatus> status =
        current.map(found -> scaling.track(scaled, found, wanted, handsOff));
    return new Workload(
        current,
        wanted,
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
