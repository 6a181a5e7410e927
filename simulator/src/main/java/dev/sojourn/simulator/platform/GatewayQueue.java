package dev.sojourn.simulator.platform;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scaler;
import dev.sojourn.simulator.cluster.Scenario;
import java.util.random.RandomGenerator;

/**
 * Another policy's autoscaler behind Sojourn's dispatcher. It tells what the queue is worth from
 * what the scaling is.
 */
public record GatewayQueue(Policy scaledBy) implements Policy {
  @Override
  public Platform install(Cluster cluster, Scenario scenario, RandomGenerator random) {
    Scaler scaler = scaledBy.install(cluster, scenario, random).scaler();
    GatewayRouter gateway = new GatewayRouter(cluster, SojournPolicy.of(scenario).dispatch());
    return new Platform(
        gateway,
        new Scaler() {
          @Override
          public void everySecond(int second) {
            // Nobody reads the report, but the dispatcher does its periodic work in making it.
            if (second > 0) {
              gateway.report(second);
            }
            scaler.everySecond(second);
          }

          @Override
          public void requestArrived(double now) {
            scaler.requestArrived(now);
          }

          @Override
          public void podStarted(Pod pod, double seconds) {
            scaler.podStarted(pod, seconds);
          }
        });
  }
}
