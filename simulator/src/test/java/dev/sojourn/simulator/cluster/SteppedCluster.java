package dev.sojourn.simulator.cluster;

import java.util.SplittableRandom;

/** A simulated cluster without arrivals or a scaler's beat, whose clock a test moves. */
public final class SteppedCluster {
  private final RunningCluster cluster;

  public SteppedCluster(Scenario scenario, Policy policy) {
    cluster =
        new RunningCluster(
            scenario,
            policy,
            new SplittableRandom(1),
            new RequestLog(scenario),
            new PodLog(scenario));
  }

  public Cluster cluster() {
    return cluster;
  }

  public void runUntil(double time) {
    cluster.runUntil(time);
  }
}
