package dev.sojourn.operator.cluster;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.PortTable;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.ReplicaSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSlice;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.FilterWatchListDeletable;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Keeps a {@link ClusterView} current. The watches end when the client is closed. */
public final class Watches {
  /** Objects in a page of a list, which bounds the memory that listing needs. */
  public static final long PAGE = 250;

  private final KubernetesClient client;
  private final Set<String> namespaces;
  private final List<BooleanSupplier> filled = new ArrayList<>();

  /** With no namespaces, watches all. */
  public Watches(KubernetesClient client, Set<String> namespaces) {
    this.client = client;
    this.namespaces = Set.copyOf(namespaces);
  }

  /** Returns once the view holds all that exists. */
  public void fill(ClusterView view, String systemNamespace) throws InterruptedException {
    ofFunctions(Deployment.class, view.deployments());
    ofFunctions(ReplicaSet.class, view.replicaSets());
    ofFunctions(ControllerRevision.class, view.revisions());
    ofFunctions(Service.class, view.services());
    ofFunctions(EndpointSlice.class, view.slices());
    ofFunctions(Pod.class, view.pods());
    watch(
        client.resources(Pod.class).inNamespace(systemNamespace).withLabels(Names.GATEWAY_LABELS),
        view.gateways());
    watch(
        client
            .resources(NetworkPolicy.class)
            .inNamespace(systemNamespace)
            .withLabels(Ownership.MANAGED),
        view.policies());
    watch(
        client
            .resources(ConfigMap.class)
            .inNamespace(systemNamespace)
            .withField("metadata.name", PortTable.CONFIG_MAP),
        view.portTables());
    while (!isFilled()) {
      Thread.sleep(50);
    }
  }

  /** Starts the watches that tell whether shared capacity is in use. */
  void followPools(Cache<CapacityPool> pools, Cache<SpotJob> spotJobs) {
    watch(client.resources(CapacityPool.class), pools);
    watch(client.resources(SpotJob.class).inAnyNamespace(), spotJobs);
  }

  /** Starts the watches that only shared capacity needs, and that a large cluster makes costly. */
  void followCapacity(PoolView view) {
    watch(client.resources(Job.class).inAnyNamespace().withLabels(Ownership.MANAGED), view.jobs());
    watch(client.resources(Node.class), view.nodes());
    watch(client.resources(Namespace.class), view.namespaces());
  }

  /** Whether each watch that was started has brought all that exists. */
  boolean isFilled() {
    return filled.stream().allMatch(BooleanSupplier::getAsBoolean);
  }

  private <T extends HasMetadata> void ofFunctions(Class<T> kind, Cache<T> cache) {
    if (namespaces.isEmpty()) {
      watch(client.resources(kind).inAnyNamespace().withLabel(Names.FUNCTION_LABEL), cache);
    }
    for (String namespace : namespaces) {
      watch(client.resources(kind).inNamespace(namespace).withLabel(Names.FUNCTION_LABEL), cache);
    }
  }

  private <T extends HasMetadata> void watch(
      FilterWatchListDeletable<T, KubernetesResourceList<T>, Resource<T>> objects, Cache<T> cache) {
    SharedIndexInformer<T> informer = start(objects, cache);
    // Handlers run after the informer's own store is filled.
    filled.add(
        () ->
            informer.hasSynced()
                && informer.getStore().listKeys().stream()
                    .allMatch(key -> cache.get(key).isPresent()));
  }

  static <T extends HasMetadata> SharedIndexInformer<T> start(
      FilterWatchListDeletable<T, KubernetesResourceList<T>, Resource<T>> objects, Cache<T> cache) {
    SharedIndexInformer<T> informer = objects.withLimit(PAGE).runnableInformer(0);
    informer.removeNamespaceIndex().exceptionHandler((started, failure) -> true);
    informer.addEventHandler(
        new ResourceEventHandler<>() {
          @Override
          public void onAdd(T object) {
            cache.put(object);
          }

          @Override
          public void onUpdate(T before, T object) {
            cache.put(object);
          }

          @Override
          public void onDelete(T object, boolean lastStateUnknown) {
            cache.remove(object);
          }
        });
    informer.start();
    return informer;
  }
}
