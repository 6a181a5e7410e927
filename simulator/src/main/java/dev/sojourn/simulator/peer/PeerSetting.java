package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;

/**
 * A peer with all that its user can tune.
 *
 * @param hold the seconds for which it keeps pods that it no longer wants
 * @param concurrency the most requests that a pod may hold, or 0 for no limit
 */
public record PeerSetting(Peer peer, double target, int minReplicas, double hold, int concurrency) {
  /** The peer's defaults, within the scenario's limits. A fixed count has none. */
  public static PeerSetting defaults(Peer peer, Scenario scenario) {
    return at(peer, peer.defaultTarget(scenario), scenario);
  }

  /** This target, and defaults for the rest. A fixed count is its own minimum. */
  public static PeerSetting at(Peer peer, double target, Scenario scenario) {
    Limits limits = scenario.limits();
    int minReplicas = peer == Peer.FIXED ? limits.clamp((int) target) : limits.minReplicas();
    return new PeerSetting(peer, target, minReplicas, peer.defaultHold(), limits.concurrency());
  }

  public PeerSetting withTarget(double target) {
    return new PeerSetting(peer, target, minReplicas, hold, concurrency);
  }

  public PeerSetting withMinReplicas(int minReplicas) {
    return new PeerSetting(peer, target, minReplicas, hold, concurrency);
  }

  public PeerSetting withHold(double hold) {
    return new PeerSetting(peer, target, minReplicas, hold, concurrency);
  }

  public PeerSetting withConcurrency(int concurrency) {
    return new PeerSetting(peer, target, minReplicas, hold, concurrency);
  }

  /** The scenario in which to run {@link #policy}. Its pods are within these limits at time 0. */
  public Scenario applyTo(Scenario scenario) {
    Limits limits = scenario.limits();
    int maxReplicas = peer == Peer.FIXED ? minReplicas : limits.maxReplicas();
    return scenario.withLimits(new Limits(minReplicas, maxReplicas, concurrency, limits.timeout()));
  }

  public Policy policy() {
    return peer.policy(target, hold);
  }
}
