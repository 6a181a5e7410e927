package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolRef;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.MaxReconciliationInterval;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.retry.GradualRetry;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Runs a pass over a function whenever it, one of its objects, or the set of gateways changes. Only
 * a function with a workloadRef gets a finalizer, so others can be deleted while Sojourn is down.
 */
@ControllerConfiguration(
    name = "functions",
    triggerReconcilerOnAllEvents = true,
    maxReconciliationInterval =
        @MaxReconciliationInterval(interval = 10, timeUnit = TimeUnit.MINUTES))
@GradualRetry(maxAttempts = -1, initialInterval = 500, maxInterval = 15_000)
public final class FunctionReconciler implements Reconciler<FunctionService> {
  private final FunctionSync sync;
  private final ClusterView view;
  private final Triggers triggers;
  private volatile Predicate<String> exists = key -> true;
  private volatile Supplier<Stream<FunctionService>> functions = Stream::empty;
  private Set<String> gatewayAddresses = Set.of();

  public FunctionReconciler(FunctionSync sync, ClusterView view, Triggers triggers) {
    this.sync = sync;
    this.view = view;
    this.triggers = triggers;
  }

  @Override
  public List<EventSource<?, FunctionService>> prepareEventSources(
      EventSourceContext<FunctionService> context) {
    exists = key -> context.getPrimaryCache().contains(Triggers.id(key));
    functions = () -> context.getPrimaryCache().list();
    triggers.follow(view.deployments());
    triggers.follow(view.services());
    triggers.follow(view.slices());
    triggers.follow(view.pods());
    view.gateways().listen((pod, deleted) -> gatewayChanged());
    view.pools().listen((pool, deleted) -> poolChanged(pool.getMetadata().getName()));
    return List.of(triggers.source());
  }

  @Override
  public UpdateControl<FunctionService> reconcile(
      FunctionService function, Context<FunctionService> context) {
    UpdateControl<FunctionService> done = UpdateControl.noUpdate();
    if (context.isPrimaryResourceDeleted()) {
      return done;
    }
    return (function.isMarkedForDeletion() ? sync.finish(function) : sync.sync(function))
        .map(done::rescheduleAfter)
        .orElse(done);
  }

  /** Call it every few seconds: the SDK drops a deletion that comes while a pass is failing. */
  public void tidy() {
    sync.tidy(exists);
  }

  /** All that exist, once the operator has started. */
  public Stream<FunctionService> functions() {
    return functions.get();
  }

  private void poolChanged(String pool) {
    functions()
        .filter(function -> new PoolRef(pool).equals(function.getSpec().poolRef()))
        .map(Cache::key)
        .forEach(triggers::reconcile);
  }

  private synchronized void gatewayChanged() {
    Set<String> addresses =
        view.readyGateways().stream()
            .map(pod -> pod.getStatus().getPodIP())
            .collect(Collectors.toSet());
    if (addresses.isEmpty() || !addresses.equals(gatewayAddresses)) {
      gatewayAddresses = addresses;
      sync.keysBusyFirst().forEach(triggers::reconcile);
    }
  }
}
