package dev.sojourn.operator.spot;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.pool.PoolScope;
import dev.sojourn.operator.reconcile.Health;
import dev.sojourn.operator.reconcile.ReconcileException;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.retry.GradualRetry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a spot job's tasks as a Job, with as many workers as the {@link SpotMarket} grants. */
@ControllerConfiguration(name = "spotjobs", triggerReconcilerOnAllEvents = true)
@GradualRetry(maxAttempts = -1, initialInterval = 500, maxInterval = 2000)
public final class SpotJobReconciler implements Reconciler<SpotJob> {
  /** By key. */
  private final Map<String, SpotRun> runs = new ConcurrentHashMap<>();

  private final Api api;
  private final Cache<CapacityPool> pools;
  private final PoolView view;
  private final SpotMarket market;
  private final JobDependent job;
  private final InstantSource clock;
  private final List<EventSource<?, SpotJob>> sources;

  /** The views must be filled before the first reconciliation. */
  public SpotJobReconciler(
      Api api,
      Cache<CapacityPool> pools,
      PoolView view,
      SpotMarket market,
      @Nullable String priorityClass,
      InstantSource clock,
      List<EventSource<?, SpotJob>> sources) {
    this.api = api;
    this.pools = pools;
    this.view = view;
    this.market = market;
    this.job = new JobDependent(api, view.jobs(), priorityClass);
    this.clock = clock;
    this.sources = sources;
  }

  @Override
  public List<EventSource<?, SpotJob>> prepareEventSources(EventSourceContext<SpotJob> context) {
    return sources;
  }

  /** Has {@code enqueue} take the key of each job whose pool or namespace changes. */
  public void followPoolsAndNamespaces(Consumer<String> enqueue) {
    pools.listen((pool, deleted) -> market.jobsOf(pool).map(Cache::key).forEach(enqueue));
    view.namespaces()
        .listen(
            (namespace, deleted) ->
                view.spotJobs().all().stream()
                    .filter(spot -> spot.getMetadata().getNamespace().equals(Cache.key(namespace)))
                    .map(Cache::key)
                    .forEach(enqueue));
  }

  @Override
  public UpdateControl<SpotJob> reconcile(SpotJob spot, Context<SpotJob> context) {
    UpdateControl<SpotJob> done = UpdateControl.noUpdate();
    if (context.isPrimaryResourceDeleted() || spot.isMarkedForDeletion()) {
      runs.remove(Cache.key(spot));
      return done;
    }
    SpotRun run =
        runs.compute(
            Cache.key(spot),
            (key, known) -> known != null && known.isOf(spot) ? known : new SpotRun(spot, api));
    if (run.finished()) {
      return done;
    }
    Optional<CapacityPool> pool = pools.get(spot.getSpec().poolRef().name());
    Optional<JobProgress> progress = JobProgress.of(spot, view.jobs());
    run.update(spot, progress, pool.map(market::history), clock.instant());
    Optional<JobCondition> ending = progress.flatMap(JobProgress::ending);
    Optional<Health> refusal = refusal(spot, pool);
    if (ending.isPresent()) {
      run.finish(ending.get(), pool.map(market::history));
    } else if (refusal.isPresent()) {
      // Finished tasks stay finished.
      progress.ifPresent(found -> job.setWorkers(spot, found.job(), 0, context));
      run.reportIdle(refusal.get());
    } else if (progress.isEmpty()) {
      return start(spot, pool.orElseThrow(), run, context).map(done::rescheduleAfter).orElse(done);
    } else {
      market
          .grant(pool.orElseThrow(), spot)
          .ifPresent(grant -> scale(spot, progress.get(), grant, run, context));
    }
    return done;
  }

  private Optional<Health> refusal(SpotJob spot, Optional<CapacityPool> pool) {
    if (pool.isEmpty()) {
      return Optional.of(
          Health.stalled(
              "PoolNotFound", "There is no CapacityPool " + spot.getSpec().poolRef().name() + "."));
    }
    return new PoolScope(pool.get().getSpec(), view).allows(spot.getMetadata().getNamespace())
        ? Optional.empty()
        : Optional.of(
            Health.stalled(
                "NamespaceNotAllowed", "The pool's namespaceSelector leaves this namespace out."));
  }

  /** Creates the Job, unless that would run finished tasks again. Returns when to try again. */
  private Optional<Duration> start(
      SpotJob spot, CapacityPool pool, SpotRun run, Context<SpotJob> context) {
    ReconcileException error;
    try {
      boolean missing = job.getSecondaryResource(spot, context).isEmpty();
      if (missing && run.hasFinishedTasks()) {
        run.fail("JobDeleted", "The Job was deleted, and with it the record of finished tasks.");
        return Optional.empty();
      }
      if (missing) {
        job.start(spot, pool, context);
      }
      run.reportIdle(Health.reconciling("Starting", "The Job is being created."));
      return Optional.empty();
    } catch (KubernetesClientException e) {
      error = ReconcileException.of(Job.class, e);
    } catch (ReconcileException e) {
      error = e;
    }
    run.reportIdle(error.health());
    return Optional.of(error.retryAfter());
  }

  private void scale(
      SpotJob spot, JobProgress progress, int grant, SpotRun run, Context<SpotJob> context) {
    int wanted = progress.wanted(spot);
    // Tasks may have finished since the auction.
    int workers = Math.min(grant, wanted);
    if (wanted > 0) {
      job.setWorkers(spot, progress.job(), workers, context);
    }
    run.reportRunning(workers, wanted);
  }
}
