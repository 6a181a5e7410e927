package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.control.Revisions;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.dispatch.pods.Split;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The simulated cluster's pods by their template, and the status and route that the operator keeps.
 */
final class SimulatedRevisions implements Revisions {
  /** Seconds from a decision until the gateway has its split, by way of the API server. */
  private static final double ROUTE_DELAY = 1;

  private final Cluster cluster;
  private final GatewayRouter gateway;
  private final Set<Pod> known = new HashSet<>();
  private Rollout rollout = Rollout.steady(Pod.FIRST_REVISION);

  SimulatedRevisions(Cluster cluster, GatewayRouter gateway) {
    this.cluster = cluster;
    this.gateway = gateway;
    gateway.split(splitOf(rollout), 0);
  }

  @Override
  public Rollout load() {
    return rollout;
  }

  @Override
  public void save(Rollout next, double now) {
    if (next.differsInKindFrom(rollout)) {
      cluster.at(now + ROUTE_DELAY, () -> gateway.split(splitOf(next), cluster.now()));
    }
    rollout = next;
  }

  private static Split splitOf(Rollout rollout) {
    return new Split(rollout.stable(), rollout.candidate(), rollout.percent());
  }

  @Override
  public ScaleTarget pods(String revision) {
    return new SimulatedTarget(cluster, gateway::limit, revision, null);
  }

  @Override
  public Map<String, Integer> present() {
    // The cluster lists no pod that is draining, so those are remembered until they stop.
    known.removeIf(pod -> !pod.isUp());
    known.addAll(cluster.starting());
    known.addAll(cluster.ready());
    Map<String, Integer> counts = new HashMap<>();
    known.forEach(pod -> counts.merge(pod.revision(), 1, Integer::sum));
    return counts;
  }

  @Override
  public Optional<String> startFailure(String revision) {
    return cluster.starting().stream()
        .filter(pod -> pod.revision().equals(revision) && pod.restarts() > 1)
        .findAny()
        .map(pod -> "CrashLoopBackOff");
  }
}
