package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import java.util.random.RandomGenerator;

/**
 * Scaling per request, as AWS Lambda does it and SimFaaS models it (Mahmoudi's thesis, chapter 5).
 * An instance holds one request; with a concurrency limit above 1 it holds that many, which is
 * SimFaaS's variant for platforms that share instances.
 *
 * @param keepWarm the seconds for which an idle instance stays
 */
public record Lambda(double keepWarm) implements Policy {
  public Lambda {
    if (!(keepWarm >= 0)) {
      throw new IllegalArgumentException("the keep-warm time must be 0 or more");
    }
  }

  @Override
  public Platform install(Cluster cluster, Scenario scenario, RandomGenerator random) {
    return new Platform(new InstancePool(cluster, scenario.limits(), keepWarm), second -> {});
  }
}
