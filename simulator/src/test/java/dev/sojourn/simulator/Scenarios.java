package dev.sojourn.simulator;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Arrivals;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Scenario;

/** Scenarios that several tests share. */
public final class Scenarios {
  public static final Distribution FIVE_SECONDS = Distribution.fixed(5);

  private Scenarios() {}

  /** One core, 100 ms of work, four slots, and p95 within 500 ms. */
  public static Scenario webFunction(Arrivals arrivals, int minReplicas) {
    return Scenario.running(
        arrivals,
        PodModel.cpuBound(Distribution.lognormal(0.1, 0.5), FIVE_SECONDS),
        new Limits(minReplicas, 100, 4, 30),
        new Objective(0.5, 0.95));
  }
}
