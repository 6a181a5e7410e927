package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.autoscaler.control.Constraints;
import dev.sojourn.autoscaler.control.ControlLoop;
import dev.sojourn.autoscaler.control.WallClock;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.specs.SpecSettings;
import io.fabric8.kubernetes.api.model.apps.Deployment;

/**
 * One function's control loop and its ports, behind a lock. Writes are queued under the lock, so
 * once a constraint is set, every write that it did not prevent is known to be under way.
 */
final class FunctionScaler {
  private final DeploymentTarget target;
  private final StatusPublisher status;
  private final ControlLoop loop;
  private String revision;
  private double decidedAt;
  private boolean ownsTheCount;

  /** {@code hindered} says that the Deployment is not known to be ours to scale. */
  FunctionScaler(
      DeploymentTarget target,
      StatusPublisher status,
      Deployment deployment,
      boolean hindered,
      WallClock clock,
      double now) {
    this.target = target;
    this.status = status;
    FunctionService function = target.function();
    revision = FunctionDeployment.revision(deployment);
    loop =
        new ControlLoop(
            SpecSettings.of(function.getSpec()), revision, target, status, status, clock, now);
    loop.constrain(constraints(function, deployment, hindered));
    status.decided(loop.desired(), now);
    decidedAt = now;
  }

  synchronized FunctionService function() {
    return target.function();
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

  synchronized void update(FunctionService changed, Deployment deployment, boolean hindered) {
    FunctionService known = target.function();
    // A pool's admission changes the spec in force without a new generation.
    if (!changed.getMetadata().getGeneration().equals(known.getMetadata().getGeneration())
        || !changed.getSpec().scaling().equals(known.getSpec().scaling())
        || !changed.getSpec().slo().equals(known.getSpec().slo())) {
      status.specChanged();
    }
    target.update(changed);
    ownsTheCount = !hindered && !changed.getSpec().scaling().recommendOnly();
    revision = FunctionDeployment.revision(deployment);
    loop.configure(SpecSettings.of(changed.getSpec()), revision);
    loop.constrain(constraints(changed, deployment, hindered));
  }

  synchronized void podStarted(double seconds) {
    loop.podStarted(seconds);
  }

  synchronized void activate(String gateway, LoadReport load, double now) {
    if (target.exists()) {
      loop.activate(gateway, load, now);
    }
  }

  synchronized void observe(LoadReport report, boolean complete, double now) {
    if (complete) {
      loop.observe(report, now);
      target.observe(report);
    } else {
      loop.observeIncomplete(report, now);
    }
    if (complete || report.active()) {
      status.observe(report);
    }
  }

  /** False if there is no Deployment to decide for. */
  synchronized boolean decide(double now) {
    if (!target.exists()) {
      return false;
    }
    decidedAt = now;
    loop.decide(now);
    if (ownsTheCount) {
      target.finishDrains();
    } else {
      target.cancelDrains();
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
