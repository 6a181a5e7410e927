package dev.sojourn.operator.pool;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.PoolRef;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.reports.Round;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.ControllerConfiguration;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.retry.GradualRetry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Admits functions to a pool, and offers what they leave idle to spot jobs. It runs every second
 * whatever changes, as the overflow and the members' spare pods are learned from even samples.
 */
@ControllerConfiguration(name = "pools", triggerReconcilerOnAllEvents = true)
@GradualRetry(maxAttempts = -1, initialInterval = 1000, maxInterval = 1000)
public final class CapacityPoolReconciler implements Reconciler<CapacityPool> {
  private static final Duration SAMPLE_PERIOD = Duration.ofSeconds(1);

  /** By the pool's name. */
  private final Map<String, PoolKeeper> keepers = new ConcurrentHashMap<>();

  private final Api api;
  private final ClusterView cluster;
  private final PoolView view;
  private final Supplier<Stream<FunctionService>> functions;
  private final IdleCapacity market;
  private final InstantSource clock;

  /** The views must be filled, and {@code functions} must give all that exist. */
  public CapacityPoolReconciler(
      Api api,
      ClusterView cluster,
      PoolView view,
      Supplier<Stream<FunctionService>> functions,
      IdleCapacity market,
      InstantSource clock) {
    this.api = api;
    this.cluster = cluster;
    this.view = view;
    this.functions = functions;
    this.market = market;
    this.clock = clock;
  }

  /** Any thread may call it. */
  public void observe(Round round) {
    keepers.values().forEach(keeper -> keeper.observe(round));
  }

  @Override
  public UpdateControl<CapacityPool> reconcile(CapacityPool pool, Context<CapacityPool> context) {
    if (context.isPrimaryResourceDeleted()) {
      keepers.remove(Cache.key(pool));
      market.withdraw(pool);
      return UpdateControl.noUpdate();
    }
    PoolKeeper keeper =
        keepers.compute(
            Cache.key(pool),
            (name, known) ->
                known != null && known.keeps(pool)
                    ? known
                    : new PoolKeeper(pool, api, cluster, view));
    Instant now = clock.instant();
    // Giving way to functions is urgent, and admission can take a while.
    market.offer(pool, keeper.measure(now));

    var reference = new PoolRef(pool.getMetadata().getName());
    List<FunctionService> applicants = new ArrayList<>();
    List<FunctionService> leaving = new ArrayList<>();
    for (FunctionService function : functions.get().toList()) {
      PoolRef named = function.getSpec().poolRef();
      if (named == null || function.isMarkedForDeletion()) {
        continue;
      }
      if (named.equals(reference)) {
        applicants.add(function);
      } else if (keeper.hasMember(function) && !isMember(function, named)) {
        // A member's pods stay in its old pool until the one that it now names has admitted it.
        leaving.add(function);
      }
    }
    keeper.admit(pool, applicants, leaving, market.advice(pool), now);
    return UpdateControl.<CapacityPool>noUpdate().rescheduleAfter(SAMPLE_PERIOD);
  }

  private boolean isMember(FunctionService function, PoolRef pool) {
    return cluster
        .pools()
        .get(pool.name())
        .map(CapacityPool::getStatus)
        .filter(status -> PoolKeeper.lists(status, function))
        .isPresent();
  }
}
