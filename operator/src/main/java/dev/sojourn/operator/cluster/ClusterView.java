package dev.sojourn.operator.cluster;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.objects.Attachment;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import java.util.List;
import java.util.Optional;

/** What the operator watches besides the functions themselves. */
public record ClusterView(
    Cache<Deployment> deployments,
    Cache<ReplicaSet> replicaSets,
    Cache<ControllerRevision> revisions,
    Cache<Service> services,
    Cache<EndpointSlice> slices,
    Cache<Pod> pods,
    Cache<Pod> gateways,
    Cache<NetworkPolicy> policies,
    Cache<ConfigMap> portTables,
    Cache<CapacityPool> pools) {

  /** The gateways that new connections may go to. */
  public List<Pod> readyGateways() {
    return gateways.all().stream().filter(PodState::serving).toList();
  }

  /** The Deployment that the function owns or is attached to. */
  public Optional<Deployment> deploymentOf(FunctionService function) {
    return deployments.ofFunction(Cache.key(function)).stream()
        .filter(found -> Ownership.owns(function, found) || Attachment.holds(function, found))
        .findFirst();
  }
}
