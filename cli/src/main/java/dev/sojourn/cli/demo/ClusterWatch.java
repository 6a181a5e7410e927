package dev.sojourn.cli.demo;

import dev.sojourn.cli.explain.PodPlacement;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.Durations;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/** Reads the function's status and pods each second, as a user would with kubectl. */
final class ClusterWatch implements AutoCloseable {
  private final KubernetesClient client;
  private final String namespace;
  private final String name;
  private final Narrator narrator;
  private final Timer timer = new Timer("cluster watch", true);
  private final long start = System.nanoTime();
  private final Map<String, PodPlacement> placements = new LinkedHashMap<>();

  ClusterWatch(Path kubeconfig, String namespace, String name, Narrator narrator) {
    this.client =
        new KubernetesClientBuilder()
            .withConfig(Config.fromKubeconfig(kubeconfig.toFile()))
            .build();
    this.namespace = namespace;
    this.name = name;
    this.narrator = narrator;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            look();
          }
        },
        0,
        1000);
  }

  synchronized TextTable placements() {
    return PodPlacement.table(placements.values());
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    client.close();
  }

  private synchronized void look() {
    try {
      FunctionService function =
          client.resources(FunctionService.class).inNamespace(namespace).withName(name).get();
      if (function != null && function.getStatus() != null) {
        tell(function.getStatus());
      }
      client
          .pods()
          .inNamespace(namespace)
          .withLabel(Names.FUNCTION_LABEL, name)
          .list()
          .getItems()
          .forEach(this::tell);
    } catch (KubernetesClientException e) {
      narrator.say("Cannot read the function's status: " + e.getMessage());
    }
  }

  private void tell(FunctionServiceStatus status) {
    DecisionStatus decision = status.decision();
    if (decision != null) {
      narrator.observe(
          new Moment(
              (System.nanoTime() - start) / 1e9,
              decision.requestRate(),
              decision.replicas(),
              status.readyReplicas(),
              seconds(decision.observedLatency()),
              seconds(decision.predictedLatency()),
              decision.reason()));
    }
  }

  /**
   * The reason is written just after the binding, so a pod is told of once it has one or is ready.
   */
  private void tell(Pod pod) {
    PodPlacement.of(pod)
        .filter(placement -> PodPlacement.explained(pod) || Readiness.isPodReady(pod))
        .filter(placement -> placements.put(placement.pod(), placement) == null)
        .ifPresent(
            placement ->
                narrator.say(
                    "       %s went to %s. %s"
                        .formatted(placement.pod(), placement.node(), placement.reason())));
  }

  private static @Nullable Double seconds(@Nullable String duration) {
    return duration == null ? null : Durations.seconds(duration);
  }
}
