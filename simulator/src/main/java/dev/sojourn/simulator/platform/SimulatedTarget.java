package dev.sojourn.simulator.platform;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.Revisions;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The simulated cluster and its gateway, as the control loop acts on them. */
final class SimulatedTarget implements ScaleTarget {
  private final Cluster cluster;
  private final ObjDoubleConsumer<PodLimits> gateway;
  private final @Nullable String revision;
  private final @Nullable Revisions revisions;

  /** {@code gateway} takes each new limit and its time. */
  SimulatedTarget(Cluster cluster, ObjDoubleConsumer<PodLimits> gateway) {
    this(cluster, gateway, null, null);
  }

  /** Of one revision's pods only, or with null of all. */
  SimulatedTarget(
      Cluster cluster,
      ObjDoubleConsumer<PodLimits> gateway,
      @Nullable String revision,
      @Nullable Revisions revisions) {
    this.cluster = cluster;
    this.gateway = gateway;
    this.revision = revision;
    this.revisions = revisions;
  }

  @Override
  public Optional<Revisions> revisions() {
    return Optional.ofNullable(revisions);
  }

  @Override
  public int ordered() {
    return count(cluster.starting()) + ready();
  }

  @Override
  public int ready() {
    return count(cluster.ready());
  }

  private int count(Collection<Pod> pods) {
    return revision == null ? pods.size() : (int) pods.stream().filter(this::isOwn).count();
  }

  private boolean isOwn(Pod pod) {
    return revision == null || revision.equals(pod.revision());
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
        .limit(Math.max(0, ordered() - count))
        .forEach(name -> cluster.remove(named(name)));
    for (int missing = count - ordered(); missing > 0; missing--) {
      cluster.startPod(requireNonNullElse(revision, Pod.FIRST_REVISION));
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
    return Stream.concat(cluster.starting().stream(), cluster.ready().stream()).filter(this::isOwn);
  }
}
