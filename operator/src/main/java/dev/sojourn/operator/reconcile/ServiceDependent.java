package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.Service;
import io.javaoperatorsdk.operator.api.reconciler.Context;

/** The Service that callers use. It also tells the gateways the function's route. */
final class ServiceDependent extends FunctionDependent<Service> {
  ServiceDependent(Api api, ClusterView view) {
    super(Service.class, api, view.services());
  }

  @Override
  String objectName(FunctionService function) {
    return function.getMetadata().getName();
  }

  @Override
  protected Service desired(FunctionService function, Context<FunctionService> context) {
    ServiceConfig config = ServiceConfig.in(context);
    return FunctionNetwork.service(
        function, config.route(), config.gatewayPort(), config.allowFrom());
  }
}
