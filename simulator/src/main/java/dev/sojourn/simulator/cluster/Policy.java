package dev.sojourn.simulator.cluster;

import java.util.random.RandomGenerator;

/** A way to route and scale a function. It is immutable, and makes fresh parts for each run. */
@FunctionalInterface
public interface Policy {
  /** The parts of one run. */
  record Platform(Router router, Scaler scaler) {}

  Platform install(Cluster cluster, Scenario scenario, RandomGenerator random);
}
