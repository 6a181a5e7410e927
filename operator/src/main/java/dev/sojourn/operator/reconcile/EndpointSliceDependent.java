package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Api;
import dev.sojourn.operator.cluster.ClusterView;
import dev.sojourn.operator.objects.FunctionNetwork;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import io.javaoperatorsdk.operator.api.reconciler.Context;

/** The EndpointSlice that points a function's Service at the ready gateways. */
final class EndpointSliceDependent extends FunctionDependent<EndpointSlice> {
  private final ClusterView view;
  private final GatewayPorts ports;
  private final Installation installation;

  EndpointSliceDependent(Api api, ClusterView view, GatewayPorts ports, Installation installation) {
    super(EndpointSlice.class, api, view.slices());
    this.view = view;
    this.ports = ports;
    this.installation = installation;
  }

  @Override
  String objectName(FunctionService function) {
    return FunctionNetwork.sliceName(function);
  }

  @Override
  protected EndpointSlice desired(FunctionService function, Context<FunctionService> context) {
    return FunctionNetwork.slice(
        function, ports.of(function), view.readyGateways(), installation.addressType());
  }
}
