package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotAdvice;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.crds.SpotJobStatus;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.pool.IdleCapacity;
import dev.sojourn.operator.pool.PoolScope;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Auctions each pool's idle capacity among its spot jobs. A grant depends on every other job in the
 * pool, so the pool's reconciler runs the auction, and each job's reconciler carries its grant out.
 * The bids are read from status, so the first auction after a restart counts every job.
 */
public final class SpotMarket implements IdleCapacity {
  private static final Logger LOG = LoggerFactory.getLogger(SpotMarket.class);

  private record Bidder(SpotJob spot, double bid, Auction.Entry entry) {}

  private static final Comparator<Bidder> HIGHEST_BID_FIRST =
      Comparator.comparingDouble((Bidder bidder) -> -bidder.bid)
          .thenComparing(bidder -> bidder.spot.getMetadata().getCreationTimestamp())
          .thenComparing(bidder -> Cache.key(bidder.spot));

  /** By the pool's uid. */
  private final Map<String, BidHistory> histories = new ConcurrentHashMap<>();

  /** Workers by the pool's uid, and then by the job's. */
  private final Map<String, Map<String, Integer>> grants = new ConcurrentHashMap<>();

  private final PoolView view;
  private final Consumer<String> onGrant;

  /** {@code onGrant} takes the key of a job whose grant has changed. */
  public SpotMarket(PoolView view, Consumer<String> onGrant) {
    this.view = view;
    this.onGrant = onGrant;
  }

  @Override
  public void offer(CapacityPool pool, Amounts idle) {
    var scope = new PoolScope(pool.getSpec(), view);
    List<Bidder> ranked =
        jobsOf(pool)
            .filter(spot -> scope.allows(spot.getMetadata().getNamespace()))
            .flatMap(spot -> bidder(spot).stream())
            .sorted(HIGHEST_BID_FIRST)
            .toList();
    int[] workers = Auction.grants(idle, ranked.stream().map(Bidder::entry).toList());
    Map<String, Integer> granted = new HashMap<>();
    for (int i = 0; i < workers.length; i++) {
      granted.put(uid(ranked.get(i).spot), workers[i]);
    }
    Map<String, Integer> before = requireNonNullElse(grants.put(uid(pool), granted), Map.of());
    // The lowest bids first, as they are the ones that give way.
    for (int i = workers.length - 1; i >= 0; i--) {
      SpotJob spot = ranked.get(i).spot;
      if (!Objects.equals(before.get(uid(spot)), workers[i])) {
        onGrant.accept(Cache.key(spot));
      }
    }
  }

  @Override
  public @Nullable SpotAdvice advice(CapacityPool pool) {
    return history(pool).advice();
  }

  @Override
  public void withdraw(CapacityPool pool) {
    histories.remove(uid(pool));
    grants.remove(uid(pool));
  }

  /** Empty until the job has taken part in an auction. */
  Optional<Integer> grant(CapacityPool pool, SpotJob spot) {
    return Optional.ofNullable(grants.getOrDefault(uid(pool), Map.of()).get(uid(spot)));
  }

  BidHistory history(CapacityPool pool) {
    return histories.computeIfAbsent(uid(pool), absent -> new BidHistory(pool));
  }

  Stream<SpotJob> jobsOf(CapacityPool pool) {
    return view.spotJobs().all().stream()
        .filter(spot -> spot.getSpec().poolRef().name().equals(pool.getMetadata().getName()))
        .filter(spot -> !spot.isMarkedForDeletion());
  }

  /** Empty unless the job can use workers. A Job that its tenant has spoilt holds up no other. */
  private Optional<Bidder> bidder(SpotJob spot) {
    SpotJobStatus status = requireNonNullElse(spot.getStatus(), SpotJobStatus.NONE);
    try {
      return JobProgress.of(spot, view.jobs())
          .filter(progress -> !SpotRun.finished(status) && progress.ending().isEmpty())
          .map(
              progress ->
                  new Bidder(spot, requireNonNullElse(status.bid(), 0.0), progress.entry(spot)));
    } catch (RuntimeException e) {
      LOG.warn("Could not read the Job of the spot job {}: {}", Cache.key(spot), e.toString());
      return Optional.empty();
    }
  }

  private static String uid(HasMetadata object) {
    return object.getMetadata().getUid();
  }
}
