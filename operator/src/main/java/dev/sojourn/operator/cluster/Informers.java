package dev.sojourn.operator.cluster;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.PortTable;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.operator.objects.Ownership;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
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
import io.javaoperatorsdk.operator.api.config.informer.FieldSelectorBuilder;
import io.javaoperatorsdk.operator.api.config.informer.InformerEventSourceConfiguration;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import io.javaoperatorsdk.operator.processing.event.source.informer.Mappers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** All that the operator watches besides the resources that it reconciles. */
public final class Informers {
  /** Objects in a page of a list, which bounds the memory that listing needs. */
  public static final long PAGE = 250;

  private final List<InformerCache<?, FunctionService>> ofFunctions = new ArrayList<>();
  private final List<InformerCache<?, ?>> ofInstallation = new ArrayList<>();
  private final InformerFactory factory;
  private final String systemNamespace;
  private final Set<String> namespaces;
  private final InformerCache<CapacityPool, ?> pools;
  private final InformerCache<SpotJob, ?> spotJobs;
  private final InformerCache<Node, ?> nodes;
  private final InformerCache<Namespace, ?> allNamespaces;
  private final InformerCache<Job, SpotJob> jobs;
  private final ClusterView view;

  /** With no {@code namespaces}, the functions of all are watched. Nothing is watched yet. */
  public Informers(KubernetesClient client, String systemNamespace, Set<String> namespaces) {
    this.factory = new InformerFactory(client);
    this.systemNamespace = systemNamespace;
    this.namespaces = Set.copyOf(namespaces);
    pools = everywhere(CapacityPool.class);
    spotJobs = everywhere(SpotJob.class);
    nodes = everywhere(Node.class);
    allNamespaces = everywhere(Namespace.class);
    jobs =
        factory.informer(
            Job.class,
            SpotJob.class,
            only ->
                only.withLabelSelector(Selectors.text(Ownership.MANAGED))
                    .withSecondaryToPrimaryMapper(Mappers.fromOwnerReferences(SpotJob.class)));
    view =
        new ClusterView(
            ofFunctions(Deployment.class),
            ofFunctions(ReplicaSet.class),
            ofFunctions(ControllerRevision.class),
            ofFunctions(Service.class),
            ofFunctions(EndpointSlice.class),
            ofFunctions(Pod.class),
            ofInstallation(Pod.class, labelled(Names.GATEWAY_LABELS)),
            ofInstallation(NetworkPolicy.class, labelled(Ownership.MANAGED)),
            ofInstallation(ConfigMap.class, named(PortTable.CONFIG_MAP)),
            pools);
  }

  public ClusterView view() {
    return view;
  }

  public PoolView poolView() {
    return new PoolView(spotJobs, jobs, nodes, allNamespaces);
  }

  /** Of the objects that carry a function's label. */
  public List<EventSource<?, FunctionService>> functionEventSources() {
    return List.copyOf(ofFunctions);
  }

  public EventSource<?, SpotJob> jobEventSource() {
    return jobs;
  }

  /** Returns once the view, but for its pools, holds all that exists. */
  public void start() {
    CompletableFuture.allOf(
            InformerFactory.start(ofFunctions), InformerFactory.start(ofInstallation))
        .join();
  }

  /** Starts the watches that tell whether shared capacity is in use. */
  public CompletableFuture<Void> startPools() {
    return InformerFactory.start(List.of(pools, spotJobs));
  }

  /** Starts the watches that only shared capacity needs, and that a large cluster makes costly. */
  public CompletableFuture<Void> startCapacity() {
    return InformerFactory.start(List.of(jobs, nodes, allNamespaces));
  }

  private <T extends HasMetadata> Cache<T> ofFunctions(Class<T> kind) {
    InformerCache<T, FunctionService> informer =
        factory.informer(
            kind,
            FunctionService.class,
            only -> {
              only.withLabelSelector(Names.FUNCTION_LABEL)
                  .withSecondaryToPrimaryMapper(
                      object -> Set.of(Cache.id(Cache.functionKey(object))));
              if (!namespaces.isEmpty()) {
                only.withNamespaces(namespaces);
              }
            });
    ofFunctions.add(informer);
    return informer;
  }

  private <T extends HasMetadata> Cache<T> ofInstallation(
      Class<T> kind, Consumer<InformerEventSourceConfiguration.Builder<T>> selection) {
    InformerCache<T, ?> informer =
        factory.informer(
            kind,
            FunctionService.class,
            selection.andThen(only -> only.withNamespaces(systemNamespace)));
    ofInstallation.add(informer);
    return informer;
  }

  private <T extends HasMetadata> InformerCache<T, ?> everywhere(Class<T> kind) {
    return factory.informer(kind, CapacityPool.class, all -> {});
  }

  private static <T extends HasMetadata>
      Consumer<InformerEventSourceConfiguration.Builder<T>> labelled(Map<String, String> labels) {
    return only -> only.withLabelSelector(Selectors.text(labels));
  }

  private static <T extends HasMetadata>
      Consumer<InformerEventSourceConfiguration.Builder<T>> named(String name) {
    return only ->
        only.withFieldSelector(new FieldSelectorBuilder().withField("metadata.name", name).build());
  }
}
