package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.control.Constraints;
import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.autoscaler.control.WallClock;
import dev.sojourn.autoscaler.rollout.Rollout;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Promotion;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.specs.SpecSettings;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.time.InstantSource;
import java.util.Optional;

/**
 * One function's control loop and its ports, behind a lock. Writes are queued under the lock, so
 * once a constraint is set, every write that it did not prevent is known to be under way.
 */
final class FunctionScaler {
  private final FunctionPods pods;
  private final StatusPublisher status;
  private final ControlLoop loop;
  private String revision;
  private double decidedAt;
  private boolean ownsTheCount;

  /**
   * Resumes from the function's status.
   *
   * @param wanted the spec's revision; empty for a workloadRef, or a spec that is not in force
   * @param hindered whether the Deployment is not known to be ours to scale
   */
  FunctionScaler(
      FunctionPods pods,
      Deployment deployment,
      Optional<String> wanted,
      boolean hindered,
      InstantSource clock,
      double now) {
    FunctionService function = pods.function();
    Optional<Rollout> rollout =
        Resumption.rollout(function, deployment, pods::isStored, clock.instant());
    this.pods = pods;
    status = new StatusPublisher(function.getStatus(), now);
    rollout.ifPresent(status::rollout);
    revision =
        wanted
            .or(() -> rollout.map(Resumption::wanted))
            .orElseGet(() -> FunctionDeployment.revision(deployment));
    var target =
        new DeploymentTarget(
            pods,
            rollout.map(resumed -> new ClusterRevisions(pods, resumed, status::rollout)),
            status::limit);
    loop =
        new ControlLoop(
            SpecSettings.of(function.getSpec()),
            revision,
            target,
            status,
            status,
            WallClock.of(clock),
            now);
    loop.constrain(constraints(function, deployment, hindered));
    status.decided(loop.desired(), now);
    decidedAt = now;
  }

  synchronized FunctionService function() {
    return pods.function();
  }

  synchronized Decision decision() {
    return status.latest().decision();
  }

  synchronized double decidedAt() {
    return decidedAt;
  }

  synchronized ScalingStatus published() {
    return status.published(revision);
  }

  synchronized void update(
      FunctionService changed, Deployment deployment, Optional<String> wanted, boolean hindered) {
    FunctionService known = pods.function();
    // A pool's admission changes the spec in force without a new generation.
    if (!changed.getMetadata().getGeneration().equals(known.getMetadata().getGeneration())
        || !changed.getSpec().scaling().equals(known.getSpec().scaling())
        || !changed.getSpec().slo().equals(known.getSpec().slo())) {
      status.specChanged();
    }
    pods.update(changed);
    // Rollouts go on under recommendOnly, and so must their drains.
    ownsTheCount =
        changed.getSpec().workloadRef() == null
            || !(hindered || changed.getSpec().scaling().recommendOnly());
    boolean adopted = changed.getSpec().workloadRef() != null;
    revision = adopted ? FunctionDeployment.revision(deployment) : wanted.orElse(revision);
    loop.configure(SpecSettings.of(changed.getSpec()), revision);
    loop.promote(Promotion.revision(changed));
    loop.constrain(constraints(changed, deployment, hindered));
  }

  synchronized void podStarted(String podRevision, double seconds) {
    loop.podStarted(podRevision, seconds);
  }

  synchronized void activate(String gateway, LoadReport load, double now) {
    if (pods.exists()) {
      loop.activate(gateway, load, now);
    }
  }

  synchronized void observe(LoadReport report, boolean complete, double now) {
    if (complete) {
      loop.observe(report, now);
      pods.observe(report);
    } else {
      loop.observeIncomplete(report, now);
    }
    if (complete || report.active()) {
      status.observe(report);
    }
  }

  /** False if there is no Deployment to decide for. */
  synchronized boolean decide(double now) {
    if (!pods.exists()) {
      return false;
    }
    decidedAt = now;
    loop.decide(now);
    if (ownsTheCount) {
      pods.finishDrains();
    } else {
      pods.cancelDrains();
    }
    return true;
  }

  /** Whether the status is due, as {@link StatusPublisher#publish} tells. */
  synchronized boolean publish(double period, double now) {
    return status.publish(revision, period, now);
  }

  private static Constraints constraints(
      FunctionService function, Deployment deployment, boolean hindered) {
    Scaling scaling = function.getSpec().scaling();
    Constraints.Mode mode = Constraints.Mode.ACTIVE;
    if (scaling.paused()) {
      mode = Constraints.Mode.PAUSED;
    } else if (scaling.recommendOnly() || hindered) {
      mode = Constraints.Mode.RECOMMEND_ONLY;
    }
    int floor = Attachment.floor(function, deployment).orElse(0);
    return new Constraints(mode, floor, "Keeping the " + floor + " found, until traffic has moved");
  }
}
