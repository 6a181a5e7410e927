package dev.sojourn.operator.cluster;

import dev.sojourn.crds.CapacityPool;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.util.Set;

/** The watches of shared capacity. Those of nodes, namespaces and Jobs start at its first use. */
public final class PoolWatches {
  /** Functions must be served even where the pools' CRDs are missing. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private static final Duration POLL = Duration.ofMillis(20);

  private final Watches watches;
  private final Cache<CapacityPool> pools;
  private final PoolView view;
  private boolean inUse;

  public PoolWatches(KubernetesClient client, Cache<CapacityPool> pools, PoolView view) {
    this.watches = new Watches(client, Set.of());
    this.pools = pools;
    this.view = view;
  }

  /** Waits a little for the pools, so that their members do not stall at a change of leader. */
  public void start() throws InterruptedException {
    watches.followPools(pools, view.spotJobs());
    for (long polls = PATIENCE.dividedBy(POLL); polls > 0 && !watches.isFilled(); polls--) {
      Thread.sleep(POLL.toMillis());
    }
  }

  /** Whether there is, or was, a pool or a spot job, and the view is whole. One thread calls it. */
  public boolean isReady() {
    if (!inUse && !(pools.all().isEmpty() && view.spotJobs().all().isEmpty())) {
      watches.followCapacity(view);
      inUse = true;
    }
    return inUse && watches.isFilled();
  }
}
