package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.workload.DrainTracker;
import dev.sojourn.operator.workload.GroupScaler;
import dev.sojourn.operator.workload.PodGroup;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A function's Deployment, as the control loop acts on it. It reads caches, and queues writes. */
final class DeploymentTarget implements ScaleTarget {
  private static final Comparator<Pod> OLDEST_FIRST =
      Comparator.comparing((Pod pod) -> pod.getMetadata().getCreationTimestamp())
          .thenComparing(pod -> pod.getMetadata().getName());

  private final String key;
  private final ClusterView view;
  private final ReplicaWriter writer;
  private final GroupScaler scaler;
  private final Replacements replacements;
  private final InstantSource clock;
  private final Consumer<PodLimits> onLimits;
  private final DrainTracker drains = new DrainTracker();
  private FunctionService function;
  private int ordered;

  /** {@code onLimits} puts limits in status, from where the reconciler writes them to the route. */
  DeploymentTarget(
      FunctionService function,
      Api api,
      ClusterView view,
      ReplicaWriter writer,
      Replacements replacements,
      InstantSource clock,
      Consumer<PodLimits> onLimits) {
    this.key = Cache.key(function);
    this.function = function;
    this.view = view;
    this.writer = writer;
    this.scaler = new GroupScaler(api, view, clock);
    this.replacements = replacements;
    this.clock = clock;
    this.onLimits = onLimits;
  }

  FunctionService function() {
    return function;
  }

  void update(FunctionService changed) {
    function = changed;
  }

  /** False while the Deployment is missing, or is no longer the function's. */
  boolean exists() {
    return view.deploymentOf(function).isPresent();
  }

  /** Takes a round in which every gateway was heard. */
  void observe(LoadReport report) {
    drains.observe(pods(), report);
  }

  /** Removes the pods that have drained. */
  void finishDrains() {
    Set<String> finished = finished();
    if (!finished.isEmpty()) {
      write(group -> scaler.scale(group, group.ordered(), List.of(), finished));
    }
  }

  /** For when the count is no longer Sojourn's. */
  void cancelDrains() {
    if (pods().stream().anyMatch(pod -> PodState.draining(pod) && !PodState.terminating(pod))) {
      write(scaler::cancelDrains);
    }
  }

  /** An order takes several writes, between which the marks and the count do not agree. */
  @Override
  public int ordered() {
    if (!writer.writing(key) && exists()) {
      ordered = PodGroup.of(function, view).stream().mapToInt(PodGroup::ordered).sum();
    }
    return ordered;
  }

  @Override
  public int ready() {
    return (int) pods().stream().filter(PodState::serving).count();
  }

  @Override
  public List<Replica> replicas() {
    return pods().stream()
        .filter(pod -> !PodState.terminating(pod) && !PodState.draining(pod))
        .sorted(OLDEST_FIRST)
        .map(pod -> new Replica(pod.getMetadata().getName(), PodState.serving(pod)))
        .toList();
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    Set<String> finished = finished();
    write(group -> scaler.scale(group, count, removalOrder, finished));
  }

  @Override
  public void activate(int count, double now) {
    FunctionService woken = function;
    writer.wake(
        key,
        count,
        needed -> {
          var few = PodGroup.of(woken, view).stream().filter(g -> g.ordered() < needed).findFirst();
          few.ifPresent(group -> scaler.scale(group, needed, List.of(), Set.of()));
          return few.isPresent();
        });
  }

  /** Anyone can put the function's label on a pod, and nothing would bring such a pod back. */
  @Override
  public void replace(Replacement replacement, double now) {
    FunctionService told = function;
    write(
        group ->
            group.active().stream()
                .filter(pod -> pod.getMetadata().getName().equals(replacement.pod()))
                .forEach(
                    pod ->
                        replacements.attempt(
                            told, pod, replacement, () -> scaler.replace(group, pod))));
  }

  @Override
  public void limit(PodLimits limits, double now) {
    onLimits.accept(limits);
  }

  private void write(Consumer<PodGroup> change) {
    FunctionService changed = function;
    writer.order(key, () -> PodGroup.of(changed, view).forEach(change));
  }

  private Set<String> finished() {
    Duration timeout = Duration.ofMillis((long) (1000 * function.getSpec().timeoutSeconds()));
    return drains.finished(pods(), timeout, clock.instant());
  }

  private List<Pod> pods() {
    return view.pods().ofFunction(key);
  }
}
