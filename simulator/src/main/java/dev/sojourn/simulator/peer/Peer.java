package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scaler;
import dev.sojourn.simulator.cluster.Scenario;

/**
 * A rival way to scale. An autoscaler has a target for each pod: the higher, the fewer pods.
 * Knative's targets are the values that it aims at, after its utilisation factor.
 */
public enum Peer {
  /** Knative on requests in flight and waiting. */
  KNATIVE,
  /** Knative on requests a second. */
  KNATIVE_RPS,
  /** The HorizontalPodAutoscaler on CPU utilisation, from 0 to 1. */
  HPA,
  /** Knows the future; its target is its utilisation when the load is that of one pod. */
  CLAIRVOYANT,
  /** No scaling; its target is the number of pods. */
  FIXED;

  private static final double KNATIVE_UTILISATION = 0.7;
  private static final int KNATIVE_CONCURRENCY = 100;
  private static final int KNATIVE_REQUEST_RATE = 200;
  private static final double HPA_UTILISATION = 0.8;
  private static final double HPA_STABILISATION = 300;

  public Policy policy(double target) {
    return policy(target, defaultHold());
  }

  /** {@code hold} is the seconds for which it keeps pods that it no longer wants. */
  public Policy policy(double target, double hold) {
    if (!(hold >= 0)) {
      throw new IllegalArgumentException("a hold must be 0 or more");
    }
    if (!(target > 0)) {
      throw new IllegalArgumentException("a target must be positive");
    }
    return (cluster, scenario, random) -> {
      Limits limits = scenario.limits();
      PodChoice choice =
          isKnative()
              ? PodChoice.activator(limits.concurrency(), random)
              : PodChoice.leastLoaded(limits.concurrency());
      return new Policy.Platform(
          new CentralQueue(cluster, choice, limits.timeout()),
          scaler(cluster, scenario, target, hold));
    };
  }

  private boolean isKnative() {
    return this == KNATIVE || this == KNATIVE_RPS;
  }

  /** Whether it reacts to the load, and so has a use for a scale-down hold and a minimum. */
  public boolean hasHold() {
    return isKnative() || this == HPA;
  }

  /** The scale-down hold of an installation that sets none, in seconds. */
  public double defaultHold() {
    return this == HPA ? HPA_STABILISATION : 0;
  }

  /** The target of an installation that sets none; for a fixed count, the most pods allowed. */
  public double defaultTarget(Scenario scenario) {
    return switch (this) {
      case KNATIVE -> KNATIVE_UTILISATION * knativeCapacity(scenario);
      case KNATIVE_RPS -> KNATIVE_UTILISATION * KNATIVE_REQUEST_RATE;
      case HPA -> HPA_UTILISATION;
      case CLAIRVOYANT -> 0.5;
      case FIXED -> scenario.limits().maxReplicas();
    };
  }

  /** The highest target that can be set, or that leaves any chance of keeping up. */
  public double highestTarget(Scenario scenario) {
    return switch (this) {
      case KNATIVE -> knativeCapacity(scenario);
      case KNATIVE_RPS -> 2 * scenario.podThroughput();
      case HPA -> 1;
      case CLAIRVOYANT -> 4;
      case FIXED -> scenario.limits().maxReplicas();
    };
  }

  /** Fewer pods than this target can run on average while it keeps up with the load. */
  public double leastReplicas(Scenario scenario, double target) {
    double rate = scenario.arrivals().meanRate(scenario.warmUp(), scenario.arrivals().duration());
    double load = rate / scenario.podThroughput();
    double pods =
        switch (this) {
          case KNATIVE -> rate * scenario.pods().serviceTime().mean() / target;
          case KNATIVE_RPS -> rate / target;
          case HPA -> load / target;
          case CLAIRVOYANT -> ClairvoyantScaler.meanNeed(scenario, 1 / target - 1);
          case FIXED -> target;
        };
    // A fifth off covers the HPA's tolerance and the lag of the averages.
    Limits limits = scenario.limits();
    return Math.max(limits.minReplicas(), 0.8 * Math.min(limits.maxReplicas(), pods));
  }

  Scaler scaler(Cluster cluster, Scenario scenario, double target, double hold) {
    Limits limits = scenario.limits();
    return switch (this) {
      case KNATIVE -> new KnativeScaler(cluster, limits, cluster::requestSeconds, target, hold);
      case KNATIVE_RPS ->
          new KnativeScaler(cluster, limits, () -> (double) cluster.arrivals(), target, hold);
      case HPA -> new HpaScaler(cluster, limits, scenario.podParallelism(), target, hold);
      case CLAIRVOYANT -> new ClairvoyantScaler(cluster, scenario, 1 / target - 1);
      case FIXED -> second -> cluster.scaleTo(limits.clamp((int) target), Pod.NEWEST_FIRST);
    };
  }

  private static int knativeCapacity(Scenario scenario) {
    int limit = scenario.limits().concurrency();
    return limit == 0 ? KNATIVE_CONCURRENCY : limit;
  }
}
