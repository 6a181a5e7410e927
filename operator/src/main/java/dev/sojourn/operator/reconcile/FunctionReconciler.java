package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.SpecCheck;
import dev.sojourn.operator.cluster.Cache;
import io.javaoperatorsdk.operator.api.config.informer.Informer;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.ErrorStatusUpdateControl;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.MaxReconciliationInterval;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.retry.GradualRetry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Reconciles a function in three stages: its workload, the routing to it, and its status. An error
 * in one stage does not stop the next, so a function with a faulty spec is still scaled and
 * reached.
 *
 * <p>The dependent resources are called by their stages and not by one of the SDK's managed
 * workflows, which hear of a deletion only through a finalizer. Only a function with a workloadRef
 * gets a finalizer, so others can be deleted while Sojourn is down.
 */
@ControllerConfiguration(
    name = "functions",
    generationAwareEventProcessing = false,
    informer = @Informer(onUpdateFilter = FunctionChanges.class),
    triggerReconcilerOnAllEvents = true,
    maxReconciliationInterval =
        @MaxReconciliationInterval(interval = 10, timeUnit = TimeUnit.MINUTES))
@GradualRetry(maxAttempts = -1, initialInterval = 500, maxInterval = 15_000)
public final class FunctionReconciler implements Reconciler<FunctionService> {
  /** By key. A new uid under an old key is a new function, which inherits nothing. */
  private final Map<String, String> uids = new ConcurrentHashMap<>();

  private final Workloads workloads;
  private final Routing routing;
  private final StatusUpdater statuses;
  private final FunctionEventSources sources;
  private final Debouncer cleanup;

  /** {@code later} runs a task after a few seconds, in which the gateways hear of a change. */
  public FunctionReconciler(
      Workloads workloads,
      Routing routing,
      StatusUpdater statuses,
      FunctionEventSources sources,
      Executor later) {
    this.workloads = workloads;
    this.routing = routing;
    this.statuses = statuses;
    this.sources = sources;
    this.cleanup = new Debouncer(later, () -> cleanUp(sources::exists));
  }

  @Override
  public List<EventSource<?, FunctionService>> prepareEventSources(
      EventSourceContext<FunctionService> context) {
    return sources.prepare(context.getPrimaryCache());
  }

  /** Call it once the SDK has listed all functions. */
  public void started() {
    routing.onSharedObjectChange(cleanup::request);
    cleanup.request();
  }

  @Override
  public UpdateControl<FunctionService> reconcile(
      FunctionService function, Context<FunctionService> context) {
    var result = new Reconciliation();
    if (context.isPrimaryResourceDeleted()) {
      cleanup.request();
    } else if (function.isMarkedForDeletion()) {
      // The garbage collector removes its objects.
      forget(Cache.key(function));
      cleanup.request();
      workloads.detach(function).ifPresent(result::rescheduleAfter);
    } else {
      remember(function);
      Workload workload = workloads.reconcile(function);
      workload.error().ifPresent(result::fail);
      result.attempt(() -> routing.reconcileServices(function, workload, context));
      result.attempt(() -> routing.reconcileEndpoints(function, context));
      result.attempt(() -> workloads.yieldCount(function).ifPresent(result::rescheduleAfter));
      // It comes last, as a faulty schedule is in the way of nothing but itself.
      result.attempt(() -> checkSchedules(function));
      statuses.update(function, workload, result);
    }
    return result.control();
  }

  /** The SDK drops a deletion that comes while a reconciliation is failing. */
  @Override
  public ErrorStatusUpdateControl<FunctionService> updateErrorStatus(
      FunctionService function, Context<FunctionService> context, Exception failure) {
    cleanup.request();
    return ErrorStatusUpdateControl.defaultErrorProcessing();
  }

  /**
   * Forgets the functions that no longer exist, and restores the objects that all functions share.
   *
   * @return false if it must be tried again
   */
  boolean cleanUp(Predicate<String> exists) {
    uids.keySet().stream().filter(exists.negate()).forEach(this::forget);
    return routing.reconcileSharedObjects(exists);
  }

  private static void checkSchedules(FunctionService function) {
    List<String> problems = SpecCheck.problems(function.getSpec().scaling().schedules());
    if (!problems.isEmpty()) {
      throw ReconcileException.permanent("InvalidSchedule", String.join("; ", problems));
    }
  }

  private void remember(FunctionService function) {
    String key = Cache.key(function);
    String uid = function.getMetadata().getUid();
    if (!uids.getOrDefault(key, uid).equals(uid)) {
      forget(key);
    }
    uids.put(key, uid);
  }

  private void forget(String key) {
    uids.remove(key);
    workloads.forget(key);
    routing.release(key);
    statuses.forget(key);
  }
}
