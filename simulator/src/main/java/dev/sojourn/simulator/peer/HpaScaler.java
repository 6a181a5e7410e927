package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Scaler;
import java.util.HashMap;
import java.util.Map;

/**
 * Feeds {@link HpaRule} each pod's CPU use over the last sync period. A real metrics pipeline adds
 * up to a scrape interval of lag; leaving it out is kind to the HPA.
 */
final class HpaScaler implements Scaler {
  private static final int SYNC_PERIOD = 15;

  private final Cluster cluster;
  private final Limits limits;
  private final double requestedCores;
  private final HpaRule rule;
  private Map<Pod, Double> lastSample = Map.of();

  HpaScaler(Cluster cluster, Limits limits, double requestedCores, double target, double hold) {
    this.cluster = cluster;
    this.limits = limits;
    this.requestedCores = requestedCores;
    rule = new HpaRule(target, hold, cluster.ordered());
  }

  @Override
  public void everySecond(int second) {
    if (second % SYNC_PERIOD != 0) {
      return;
    }
    Map<Pod, Double> sample = new HashMap<>();
    int measured = 0;
    double used = 0;
    for (Pod pod : cluster.ready()) {
      double total = pod.workDone(second);
      sample.put(pod, total);
      // A pod that became ready within the metric window counts as unready.
      Double before = lastSample.get(pod);
      if (before != null) {
        measured++;
        used += total - before;
      }
    }
    lastSample = sample;
    double utilisation = used / (SYNC_PERIOD * requestedCores * Math.max(1, measured));
    int wanted = rule.wanted(second, cluster.ordered(), measured, utilisation);
    cluster.scaleTo(Math.max(1, limits.clamp(wanted)), Pod.NEWEST_FIRST);
  }
}
