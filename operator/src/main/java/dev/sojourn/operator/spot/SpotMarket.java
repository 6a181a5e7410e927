package dev.sojourn.operator.spot;

import dev.sojourn.crds.Amounts;
import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.PoolView;
import dev.sojourn.operator.objects.WorkerJob;
import dev.sojourn.operator.pool.PoolScope;
import dev.sojourn.operator.reconcile.Health;
import io.fabric8.kubernetes.api.model.batch.v1.JobCondition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps all spot jobs in step with their pools' idle capacity. One thread calls it. */
public final class SpotMarket {
  private static final Logger LOG = LoggerFactory.getLogger(SpotMarket.class);

  /** What one pool has for spot jobs at this moment. */
  public record Offer(CapacityPool pool, Amounts idle, BidHistory history) {}

  private record Bidder(SpotRun run, JobProgress progress, Auction.Entry entry) {}

  private static final Comparator<Bidder> HIGHEST_BID_FIRST =
      Comparator.comparingDouble((Bidder bidder) -> -bidder.run.bid())
          .thenComparing(bidder -> bidder.run.spot().getMetadata().getCreationTimestamp())
          .thenComparing(bidder -> Cache.key(bidder.run.spot()));

  /** By uid. */
  private final Map<String, SpotRun> runs = new HashMap<>();

  private final Api api;
  private final PoolView view;
  private final @Nullable String priorityClass;

  public SpotMarket(Api api, PoolView view, @Nullable String priorityClass) {
    this.api = api;
    this.view = view;
    this.priorityClass = priorityClass;
  }

  /** One pass, {@code seconds} after the last. The offers are by the pool's name. */
  public void step(Map<String, Offer> offers, double seconds, Instant now) {
    List<SpotJob> spots =
        view.spotJobs().all().stream().filter(spot -> !spot.isMarkedForDeletion()).toList();
    runs.keySet()
        .retainAll(
            spots.stream().map(spot -> spot.getMetadata().getUid()).collect(Collectors.toSet()));
    Map<String, List<Bidder>> bidders = new HashMap<>();
    for (SpotJob spot : spots) {
      SpotRun run =
          runs.computeIfAbsent(
              spot.getMetadata().getUid(), uid -> new SpotRun(spot, api, view.jobs()));
      String pool = spot.getSpec().poolRef().name();
      if (!run.finished()) {
        List<Bidder> ofPool = bidders.computeIfAbsent(pool, name -> new ArrayList<>());
        guarded(
            run,
            () ->
                prepare(run, spot, Optional.ofNullable(offers.get(pool)), now)
                    .ifPresent(ofPool::add));
      }
    }
    offers.forEach(
        (pool, offer) -> share(offer.idle(), bidders.getOrDefault(pool, List.of()), seconds, now));
  }

  /** Empty unless the job can use workers. */
  private Optional<Bidder> prepare(SpotRun run, SpotJob spot, Optional<Offer> offer, Instant now) {
    run.update(spot, offer.map(Offer::history));
    Optional<JobProgress> progress = run.progress();
    Optional<JobCondition> ending = progress.flatMap(JobProgress::ending);
    if (ending.isPresent()) {
      run.finish(ending.get(), offer.map(Offer::history), now);
    } else if (offer.isEmpty()) {
      run.hold(
          Health.stalled(
              "PoolNotFound", "There is no CapacityPool " + spot.getSpec().poolRef().name() + "."),
          now);
    } else if (!new PoolScope(offer.get().pool().getSpec(), view)
        .allows(spot.getMetadata().getNamespace())) {
      run.hold(
          Health.stalled(
              "NamespaceNotAllowed", "The pool's namespaceSelector leaves this namespace out."),
          now);
    } else if (progress.isEmpty()) {
      run.start(() -> WorkerJob.of(spot, offer.get().pool(), priorityClass), now);
    } else {
      return Optional.of(new Bidder(run, progress.get(), run.entry(progress.get())));
    }
    return Optional.empty();
  }

  private static void share(Amounts idle, List<Bidder> bidders, double seconds, Instant now) {
    List<Bidder> ranked = bidders.stream().sorted(HIGHEST_BID_FIRST).toList();
    int[] grants = Auction.grants(idle, ranked.stream().map(Bidder::entry).toList());
    // The lowest bids first, as they are the ones that give way.
    for (int i = ranked.size() - 1; i >= 0; i--) {
      Bidder bidder = ranked.get(i);
      int workers = grants[i];
      guarded(bidder.run, () -> bidder.run.grant(bidder.progress, workers, seconds, now));
    }
  }

  /** A failed write, or a Job that its tenant has spoilt, must not hold up the others. */
  private static void guarded(SpotRun run, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException e) {
      LOG.warn("Could not update the spot job {}: {}", Cache.key(run.spot()), e.toString());
    }
  }
}
