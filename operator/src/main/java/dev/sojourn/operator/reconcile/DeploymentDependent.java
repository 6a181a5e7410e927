package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionDeployment;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.javaoperatorsdk.operator.api.reconciler.Context;

/** The Deployment of a function that has a template. */
final class DeploymentDependent extends FunctionDependent<Deployment> {
  private final Cache<CapacityPool> pools;
  private final Installation installation;

  DeploymentDependent(Api api, ClusterView view, Installation installation) {
    super(Deployment.class, api, view.deployments());
    this.pools = view.pools();
    this.installation = installation;
  }

  @Override
  String objectName(FunctionService function) {
    return function.getMetadata().getName();
  }

  @Override
  protected Deployment desired(FunctionService function, Context<FunctionService> context) {
    Deployment desired;
    try {
      desired = FunctionDeployment.of(function, installation.scheduler());
    } catch (IllegalArgumentException e) {
      throw ReconcileException.permanent("InvalidTemplate", String.valueOf(e.getMessage()));
    }
    PoolAdmission.of(function, pools)
        .ifPresent(admission -> admission.place(desired.getSpec().getTemplate().getSpec()));
    return desired;
  }
}
