package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Policy;

/**
 * KServe's batcher (0.20, pkg/batcher): beside each pod, it sends a batch at {@code size} requests
 * or {@code delay} seconds after the first, and has one batch in flight at a time.
 */
public record FixedBatching(int size, double delay) {
  public static final FixedBatching KSERVE_DEFAULTS = new FixedBatching(32, 5);

  public FixedBatching {
    if (size < 1 || !(delay >= 0)) {
      throw new IllegalArgumentException("a batch needs a size of 1 or more, and a delay");
    }
  }

  /** These batchers, on pods that {@code peer} scales. */
  public Policy scaledBy(Peer peer, double target) {
    return (cluster, scenario, random) ->
        new Policy.Platform(
            new BatchingSidecars(cluster, this),
            peer.scaler(cluster, scenario, target, peer.defaultHold()));
  }
}
