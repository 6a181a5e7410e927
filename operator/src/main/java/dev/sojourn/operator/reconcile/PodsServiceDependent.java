package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import io.javaoperatorsdk.operator.api.reconciler.Context;

/** The headless Service of a function's pods. */
final class PodsServiceDependent extends FunctionDependent<Service> {
  PodsServiceDependent(Api api, ClusterView view) {
    super(Service.class, api, view.services());
  }

  @Override
  String objectName(FunctionService function) {
    return Names.podsService(function.getMetadata().getName());
  }

  @Override
  protected Service desired(FunctionService function, Context<FunctionService> context) {
    return FunctionNetwork.podsService(function, ServiceConfig.in(context).route());
  }
}
