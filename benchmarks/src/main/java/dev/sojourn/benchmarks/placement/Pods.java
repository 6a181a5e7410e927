package dev.sojourn.benchmarks.placement;

import dev.sojourn.benchmarks.workloads.ShiftWorker;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.NamespaceBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.PodResource;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The benchmark's pods, in a namespace of their own. */
final class Pods implements AutoCloseable {
  /** The control plane's address in the local cluster, beyond both nodes' links. */
  private static final String SINK = "10.77.0.1";

  private static final String WORKER =
      """
      metadata: {generateName: worker-}
      spec:
        nodeName: %s
        restartPolicy: Never
        activeDeadlineSeconds: 180
        terminationGracePeriodSeconds: 1
        automountServiceAccountToken: false
        containers:
          - name: worker
            image: localhost/java:local
            args: [-XX:TieredStopAtLevel=1, -XX:+UseSerialGC, -Xmx128m, -cp, /classes, %s, %s, %s, "%s"]
            resources: {requests: {cpu: 50m}}
            volumeMounts:
              - {name: classes, mountPath: /classes/dev/sojourn/benchmarks/workloads}
              - {name: data, mountPath: /data}
        volumes: [{name: classes, configMap: {name: classes}}, {name: data, emptyDir: {}}]
      """;

  /** Never ready, like a function that is still starting. */
  private static final String STAND_IN =
      """
      metadata:
        generateName: function-
        labels: {%s: placed}
        annotations: {%s: '%s'}
      spec:
        schedulerName: %s
        terminationGracePeriodSeconds: 0
        readinessGates: [{conditionType: sojourn.dev/never}]
        containers: [{name: app, image: localhost/busybox:local, resources: {requests: {cpu: 50m}}}]
      """;

  private final KubernetesClient client;
  private final String namespace;

  /** The class files in their ConfigMap, whose keys cannot hold a dollar sign. */
  private final List<KeyToPath> items = new ArrayList<>();

  Pods(KubernetesClient client) throws IOException, URISyntaxException {
    this.client = client;
    var wanted =
        new NamespaceBuilder().withNewMetadata().withGenerateName("placement-").endMetadata();
    namespace = client.resource(wanted.build()).create().getMetadata().getName();
    var classes = new ConfigMapBuilder().withNewMetadata().withName("classes").endMetadata();
    Path folder =
        Path.of(Objects.requireNonNull(ShiftWorker.class.getResource("ShiftWorker.class")).toURI())
            .resolve("..")
            .normalize();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        String key = "class" + items.size();
        classes.addToBinaryData(key, Base64.getEncoder().encodeToString(Files.readAllBytes(file)));
        items.add(new KeyToPath(key, null, file.getFileName().toString()));
      }
    }
    client.resource(classes.build()).inNamespace(namespace).create();
    client
        .serviceAccounts()
        .inNamespace(namespace)
        .withName("default")
        .waitUntilCondition(Objects::nonNull, 1, TimeUnit.MINUTES);
  }

  PodResource startWorker(Mix.Function function, String node, String rota) {
    Pod pod =
        pod(
            WORKER.formatted(
                node, ShiftWorker.class.getName(), function.workload().name(), SINK, rota),
            function);
    pod.getSpec().getVolumes().get(0).getConfigMap().setItems(items);
    return create(pod);
  }

  /** Has a scheduler bind a pod with the function's requests, limit and profile. */
  Pod schedule(Mix.Function function, String profile, String scheduler) {
    String yaml =
        STAND_IN.formatted(
            Names.FUNCTION_LABEL, Names.RESOURCE_PROFILE_ANNOTATION, profile, scheduler);
    return create(pod(yaml, function))
        .waitUntilCondition(pod -> pod.getSpec().getNodeName() != null, 1, TimeUnit.MINUTES);
  }

  void removeScheduled() {
    client
        .pods()
        .inNamespace(namespace)
        .withLabel(Names.FUNCTION_LABEL)
        .withTimeout(1, TimeUnit.MINUTES)
        .delete();
  }

  void removeAll() {
    client.pods().inNamespace(namespace).withTimeout(1, TimeUnit.MINUTES).delete();
  }

  static void awaitWorking(List<PodResource> workers) throws InterruptedException {
    for (PodResource worker : workers) {
      worker.waitUntilReady(1, TimeUnit.MINUTES);
      while (!worker.getLog().contains("ready")) {
        if (!worker.isReady()) {
          throw new IllegalStateException("a worker ended: " + worker.getLog());
        }
        Thread.sleep(300);
      }
    }
  }

  @Override
  public void close() {
    client.pods().inNamespace(namespace).delete();
    client.namespaces().withName(namespace).delete();
  }

  private Pod pod(String yaml, Mix.Function function) {
    Pod pod = client.getKubernetesSerialization().unmarshal(yaml, Pod.class);
    if (function.cpuLimit() > 0) {
      pod.getSpec()
          .getContainers()
          .get(0)
          .getResources()
          .getLimits()
          .put("cpu", new Quantity(Double.toString(function.cpuLimit())));
    }
    return pod;
  }

  private PodResource create(Pod pod) {
    var pods = client.pods().inNamespace(namespace);
    return pods.withName(pods.resource(pod).create().getMetadata().getName());
  }
}
