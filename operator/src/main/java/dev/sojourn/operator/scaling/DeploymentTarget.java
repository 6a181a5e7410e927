package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.objects.Attachment;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** A function's Deployment, as the control loop acts on it. It reads caches, and queues writes. */
final class DeploymentTarget implements ScaleTarget {
  private static final Comparator<Pod> OLDEST_FIRST =
      Comparator.comparing((Pod pod) -> pod.getMetadata().getCreationTimestamp())
          .thenComparing(pod -> pod.getMetadata().getName());

  private final String key;
  private final ClusterView view;
  private final ReplicaWriter writer;
  private final Evictions evictions;
  private final Consumer<PodLimits> onLimits;
  private FunctionService function;
  private Deployment lastSeen;

  /** {@code onLimits} puts limits in status, from where the reconciler writes them to the route. */
  DeploymentTarget(
      FunctionService function,
      Deployment deployment,
      ClusterView view,
      ReplicaWriter writer,
      Evictions evictions,
      Consumer<PodLimits> onLimits) {
    this.key = Cache.key(function);
    this.function = function;
    this.lastSeen = deployment;
    this.view = view;
    this.writer = writer;
    this.evictions = evictions;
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

  @Override
  public int ordered() {
    return requireNonNullElse(deployment().getSpec().getReplicas(), 1);
  }

  @Override
  public int ready() {
    return (int) view.pods().ofFunction(key).stream().filter(PodState::serving).count();
  }

  @Override
  public List<Replica> replicas() {
    return view.pods().ofFunction(key).stream()
        .filter(pod -> !PodState.terminating(pod))
        .sorted(OLDEST_FIRST)
        .map(pod -> new Replica(pod.getMetadata().getName(), PodState.serving(pod)))
        .toList();
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    writer.order(key, deployment(), count, removalOrder);
  }

  @Override
  public void activate(int count, double now) {
    writer.wake(key, deployment(), count);
  }

  /** Anyone can put the function's label on a pod, and nothing would bring such a pod back. */
  @Override
  public void replace(Replacement replacement, double now) {
    view.pods().ofFunction(key).stream()
        .filter(pod -> pod.getMetadata().getName().equals(replacement.pod()))
        .filter(pod -> Attachment.runs(deployment(), pod))
        .forEach(pod -> evictions.submit(function, pod, replacement));
  }

  @Override
  public void limit(PodLimits limits, double now) {
    onLimits.accept(limits);
  }

  private Deployment deployment() {
    lastSeen = view.deploymentOf(function).orElse(lastSeen);
    return lastSeen;
  }
}
