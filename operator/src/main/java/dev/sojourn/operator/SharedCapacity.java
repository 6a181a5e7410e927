package dev.sojourn.operator;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.Informers;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.pool.CapacityPoolReconciler;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.spot.SpotJobReconciler;
import dev.sojourn.operator.spot.SpotMarket;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.processing.event.source.inbound.SimpleInboundEventSource;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the reconcilers of pools and spot jobs, from the moment that there is one of either. Until
 * then, the cluster's nodes, namespaces and Jobs are not watched.
 */
final class SharedCapacity implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SharedCapacity.class);

  /** Functions must be served even where the pools' CRDs are missing. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final CompletableFuture<Void> inUse = new CompletableFuture<>();
  private final CompletableFuture<Void> functionsListed = new CompletableFuture<>();
  private final Informers informers;
  private final Operator operator;
  private final CapacityPoolReconciler pools;

  /** {@code operator} is its own, so that it can start late. */
  SharedCapacity(
      Operator operator,
      Api api,
      Informers informers,
      Supplier<Stream<FunctionService>> functions,
      @Nullable String priorityClass) {
    this.informers = informers;
    this.operator = operator;
    ClusterView cluster = informers.view();
    PoolView view = informers.poolView();
    var inbound = new SimpleInboundEventSource<SpotJob>("inbound");
    Consumer<String> enqueue = key -> inbound.propagateEvent(Cache.id(key));
    var market = new SpotMarket(view, enqueue);
    var spotJobs =
        new SpotJobReconciler(
            api,
            cluster.pools(),
            view,
            market,
            priorityClass,
            Clock.systemUTC(),
            List.of(informers.jobEventSource(), inbound));
    spotJobs.followPoolsAndNamespaces(enqueue);
    pools = new CapacityPoolReconciler(api, cluster, view, functions, market, Clock.systemUTC());
    operator.register(pools);
    operator.register(spotJobs, controller -> controller.withInformerListLimit(Informers.PAGE));
    cluster.pools().listen((pool, deleted) -> inUse.complete(null));
    view.spotJobs().listen((spot, deleted) -> inUse.complete(null));
  }

  /** Waits a little for the pools, so that their members do not stall at a change of leader. */
  void watchPools(Executor starter) {
    CompletableFuture<Void> listed = informers.startPools();
    var unused =
        CompletableFuture.allOf(listed, inUse, functionsListed)
            .thenCompose(ready -> informers.startCapacity())
            .thenRunAsync(operator::start, starter)
            .exceptionally(
                failure -> {
                  LOG.error("Pools and spot jobs are not served", failure);
                  return null;
                });
    listed
        .exceptionally(failure -> null)
        .completeOnTimeout(null, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /** Until then a pool would take its members for deleted. */
  void functionsListed() {
    functionsListed.complete(null);
  }

  /** Any thread may call it. */
  void observe(Round round) {
    pools.observe(round);
  }

  @Override
  public void close() {
    operator.stop();
  }
}
