package dev.sojourn.operator.spot;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.objects.WorkerJob;
import dev.sojourn.operator.reconcile.ReconcileException;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.processing.dependent.Creator;
import io.javaoperatorsdk.operator.processing.dependent.Updater;
import io.javaoperatorsdk.operator.processing.dependent.kubernetes.KubernetesDependentResource;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Job that runs a spot job's tasks. Once it exists, only its parallelism is ever changed. */
final class JobDependent extends KubernetesDependentResource<Job, SpotJob>
    implements Creator<Job, SpotJob>, Updater<Job, SpotJob> {
  private static final String POOL = "pool";
  private static final String WORKERS = "workers";

  private final Api api;
  private final Cache<Job> jobs;
  private final @Nullable String priorityClass;

  JobDependent(Api api, Cache<Job> jobs, @Nullable String priorityClass) {
    super(Job.class);
    this.api = api;
    this.jobs = jobs;
    this.priorityClass = priorityClass;
  }

  /** Creates the Job, with no workers. */
  void start(SpotJob spot, CapacityPool pool, Context<SpotJob> context) {
    context.managedWorkflowAndDependentResourceContext().put(POOL, pool);
    reconcile(spot, null, context);
  }

  void setWorkers(SpotJob spot, Job actual, int workers, Context<SpotJob> context) {
    context.managedWorkflowAndDependentResourceContext().put(WORKERS, workers);
    reconcile(spot, actual, context);
  }

  /** Asks the server too, as the cache has only the Jobs that carry our label. */
  @Override
  public Optional<Job> getSecondaryResource(SpotJob spot, Context<SpotJob> context) {
    ObjectMeta metadata = spot.getMetadata();
    Optional<Job> actual =
        jobs.get(Cache.key(spot))
            .or(() -> api.fetch(Job.class, metadata.getNamespace(), metadata.getName()));
    if (actual.isPresent() && !Ownership.owns(spot, actual.get())) {
      throw ReconcileException.permanent(
          "NameTaken", "A Job of this name exists and does not belong to this spot job.");
    }
    return actual;
  }

  @Override
  protected Job desired(SpotJob spot, Context<SpotJob> context) {
    CapacityPool pool =
        context.managedWorkflowAndDependentResourceContext().getMandatory(POOL, CapacityPool.class);
    try {
      return WorkerJob.of(spot, pool, priorityClass);
    } catch (IllegalArgumentException e) {
      throw ReconcileException.permanent("InvalidTemplate", String.valueOf(e.getMessage()));
    }
  }

  @Override
  public Result<Job> match(Job actual, SpotJob spot, Context<SpotJob> context) {
    int workers =
        context.managedWorkflowAndDependentResourceContext().getMandatory(WORKERS, Integer.class);
    return Result.computed(
        new JobProgress(actual).granted() == workers,
        actual.edit().editSpec().withParallelism(workers).endSpec().build());
  }

  @Override
  public Job create(Job desired, SpotJob spot, Context<SpotJob> context) {
    return api.apply(desired);
  }

  @Override
  public Job update(Job actual, Job desired, SpotJob spot, Context<SpotJob> context) {
    Job written =
        api.merge(
            actual, Map.of("spec", Map.of("parallelism", desired.getSpec().getParallelism())));
    jobs.written(written);
    return written;
  }
}
