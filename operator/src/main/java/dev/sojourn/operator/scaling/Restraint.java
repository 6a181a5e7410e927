package dev.sojourn.operator.scaling;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.objects.Attachment;
import io.fabric8.kubernetes.api.model.apps.Deployment;

/**
 * What keeps a decision from being carried out as it stands.
 *
 * @param floor the fewest pods, whatever the spec's bounds
 * @param hindered whether the Deployment is not known to be ours to scale
 */
record Restraint(Scaling scaling, int floor, boolean hindered) {

  static Restraint of(FunctionService function, Deployment deployment, boolean hindered) {
    return new Restraint(
        function.getSpec().scaling(), Attachment.floor(function, deployment).orElse(0), hindered);
  }

  boolean mayWrite() {
    return !scaling.paused() && !scaling.recommendOnly() && !hindered;
  }

  /** The count to show and, if allowed, to order. */
  int replicas(Decision decision, int ordered) {
    return scaling.paused() ? ordered : Math.max(floor, decision.replicas());
  }

  String reason(Decision decision) {
    if (scaling.paused()) {
      return "Paused; otherwise " + decision.replicas() + ". " + decision.reason();
    }
    return decision.replicas() < floor
        ? "Keeping the "
            + floor
            + " found, until traffic has moved; otherwise "
            + decision.replicas()
            + ". "
            + decision.reason()
        : decision.reason();
  }
}
