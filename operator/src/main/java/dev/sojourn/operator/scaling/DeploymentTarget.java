package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.Revisions;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.workload.PodGroup;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A function, as the control loop acts on it. With a template it is scaled revision by revision.
 * The orders here are for a workloadRef, whose Deployment runs its own rollouts.
 */
final class DeploymentTarget implements ScaleTarget {
  private final FunctionPods pods;
  private final Optional<Revisions> revisions;
  private final Consumer<PodLimits> onLimits;

  /** {@code onLimits} puts limits in status, from where the reconciler writes them to the route. */
  DeploymentTarget(FunctionPods pods, Optional<Revisions> revisions, Consumer<PodLimits> onLimits) {
    this.pods = pods;
    this.revisions = revisions;
    this.onLimits = onLimits;
  }

  @Override
  public Optional<Revisions> revisions() {
    return revisions;
  }

  @Override
  public int ordered() {
    return pods.groups().stream().map(PodGroup::revision).mapToInt(pods::ordered).sum();
  }

  @Override
  public int ready() {
    return (int) pods.all().stream().filter(PodState::serving).count();
  }

  @Override
  public List<Replica> replicas() {
    return GroupTarget.replicas(
        pods.all().stream().filter(pod -> !PodState.terminating(pod) && !PodState.draining(pod)));
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    deployed().ifPresent(revision -> pods.scale(revision, count, removalOrder));
  }

  @Override
  public void activate(int count, double now) {
    deployed().ifPresent(revision -> pods.wake(revision, count));
  }

  @Override
  public void replace(Replacement replacement, double now) {
    pods.replace(replacement);
  }

  @Override
  public void limit(PodLimits limits, double now) {
    onLimits.accept(limits);
  }

  private Optional<String> deployed() {
    return pods.groups().stream().findFirst().map(PodGroup::revision);
  }
}
