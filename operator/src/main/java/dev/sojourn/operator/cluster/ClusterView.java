package dev.sojourn.operator.cluster;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import java.util.List;

/** What the operator watches besides the functions themselves. */
public record ClusterView(
    Cache<Deployment> deployments,
    Cache<Service> services,
    Cache<EndpointSlice> slices,
    Cache<Pod> pods,
    Cache<Pod> gateways) {

  public static ClusterView empty() {
    return new ClusterView(
        new Cache<>(), new Cache<>(), new Cache<>(), new Cache<>(), new Cache<>());
  }

  /** The gateways that new connections may go to. */
  public List<Pod> readyGateways() {
    return gateways.all().stream().filter(PodState::serving).toList();
  }
}
