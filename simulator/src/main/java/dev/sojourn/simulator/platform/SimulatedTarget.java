package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;

/** The simulated cluster and its gateway, as the control loop acts on them. */
final class SimulatedTarget implements ScaleTarget {
  private final Cluster cluster;
  private final ObjDoubleConsumer<PodLimits> gateway;

  /** {@code gateway} takes each new limit and its time. */
  SimulatedTarget(Cluster cluster, ObjDoubleConsumer<PodLimits> gateway) {
    this.cluster = cluster;
    this.gateway = gateway;
  }

  @Override
  public int ordered() {
    return cluster.ordered();
  }

  @Override
  public int ready() {
    return cluster.ready().size();
  }

  @Override
  public List<Replica> replicas() {
    return pods()
        .sorted(Comparator.comparingInt(Pod::id))
        .map(pod -> new Replica(pod.name(), !cluster.starting().contains(pod)))
        .toList();
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    removalOrder.stream()
        .limit(Math.max(0, cluster.ordered() - count))
        .forEach(name -> cluster.remove(named(name)));
    while (cluster.ordered() < count) {
      cluster.startPod();
    }
  }

  @Override
  public void replace(Replacement replacement, double now) {
    cluster.replace(named(replacement.pod()));
  }

  @Override
  public void limit(PodLimits limits, double now) {
    gateway.accept(limits, now);
  }

  private Pod named(String name) {
    return pods().filter(pod -> pod.name().equals(name)).findFirst().orElseThrow();
  }

  private Stream<Pod> pods() {
    return Stream.concat(cluster.starting().stream(), cluster.ready().stream());
  }
}
