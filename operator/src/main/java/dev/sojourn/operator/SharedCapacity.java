package dev.sojourn.operator;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.pool.PoolKeeper;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.spot.BidHistory;
import dev.sojourn.operator.spot.SpotMarket;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the pools and their spot jobs. Each grant depends on every other job and function in its
 * pool, so one thread passes over all of them each second, where functions have a reconciler each.
 */
final class SharedCapacity {
  private static final Logger LOG = LoggerFactory.getLogger(SharedCapacity.class);

  private record Kept(PoolKeeper keeper, BidHistory history) {}

  /** By the pool's uid. */
  private final Map<String, Kept> kept = new ConcurrentHashMap<>();

  private final Api api;
  private final ClusterView cluster;
  private final PoolView view;
  private final SpotMarket market;
  private @Nullable Instant lastStep;

  SharedCapacity(Api api, ClusterView cluster, PoolView view, @Nullable String priorityClass) {
    this.api = api;
    this.cluster = cluster;
    this.view = view;
    this.market = new SpotMarket(api, view, priorityClass);
  }

  /** Any thread may call it. */
  void observe(Round round) {
    kept.values().forEach(pool -> pool.keeper.observe(round));
  }

  /** The view must be filled, and {@code functions} must be all that exist. */
  void step(Stream<FunctionService> functions, Instant now) {
    double seconds =
        lastStep == null ? 0 : Math.max(0, Duration.between(lastStep, now).toMillis() / 1000.0);
    lastStep = now;
    List<CapacityPool> pools = cluster.pools().all();
    kept.keySet().retainAll(pools.stream().map(pool -> pool.getMetadata().getUid()).toList());
    Map<String, SpotMarket.Offer> offers = new HashMap<>();
    for (CapacityPool pool : pools) {
      Kept state = stateOf(pool);
      offers.put(
          pool.getMetadata().getName(),
          new SpotMarket.Offer(pool, state.keeper.measure(seconds), state.history));
    }
    // Giving way to functions is urgent, and admission can take a while.
    market.step(offers, seconds, now);
    Map<String, List<FunctionService>> applicants =
        functions
            .filter(
                function -> function.getSpec().poolRef() != null && !function.isMarkedForDeletion())
            .collect(
                Collectors.groupingBy(
                    function -> requireNonNull(function.getSpec().poolRef()).name()));
    for (CapacityPool pool : pools) {
      String name = pool.getMetadata().getName();
      try {
        stateOf(pool)
            .keeper
            .admit(
                pool,
                applicants.getOrDefault(name, List.of()),
                leaving(pool, applicants),
                stateOf(pool).history.advice(),
                now);
      } catch (RuntimeException e) {
        LOG.warn("Could not update the pool {}", name, e);
      }
    }
  }

  /** A member's pods stay in its old pool until the one that it now names has admitted it. */
  private List<FunctionService> leaving(
      CapacityPool pool, Map<String, List<FunctionService>> applicants) {
    return applicants.entrySet().stream()
        .filter(named -> !named.getKey().equals(pool.getMetadata().getName()))
        .flatMap(
            named ->
                named.getValue().stream()
                    .filter(stateOf(pool).keeper::hasMember)
                    .filter(function -> !isMember(function, named.getKey())))
        .toList();
  }

  private boolean isMember(FunctionService function, String pool) {
    return cluster
        .pools()
        .get(pool)
        .filter(found -> stateOf(found).keeper.hasMember(function))
        .isPresent();
  }

  private Kept stateOf(CapacityPool pool) {
    return kept.computeIfAbsent(
        pool.getMetadata().getUid(),
        uid -> new Kept(new PoolKeeper(pool, api, cluster, view), new BidHistory(pool)));
  }
}
