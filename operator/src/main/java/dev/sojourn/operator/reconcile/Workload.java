package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.RouteSplit;
import dev.sojourn.crds.Scaling;
import dev.sojourn.operator.scaling.ScalingStatus;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A function's workload, as one reconciliation has left it.
 *
 * @param deployment present unless there is an error; with one, the Deployment from before it
 * @param revision of the template that the spec asks for; present unless there is an error
 * @param scaling present if there is a Deployment
 * @param bounds what it is scaled within, which its pool may have set
 * @param error why the Deployment is not as the spec asks
 */
record Workload(
    Optional<Deployment> deployment,
    Optional<String> revision,
    Optional<ScalingStatus> scaling,
    Optional<CpuStatus> cpu,
    Scaling bounds,
    Optional<ReconcileException> error) {

  /** Null for a workloadRef, and while there is no Deployment. */
  @Nullable RouteSplit split() {
    return scaling.map(ScalingStatus::rollout).map(RouteSplit::of).orElse(null);
  }
}
