package dev.sojourn.operator.reconcile;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.FunctionServiceStatus;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.Route;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.Contexts;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.cpu.CpuAdvisor;
import dev.sojourn.operator.objects.FunctionNetwork;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.scaling.ReplicaWriter;
import dev.sojourn.operator.scaling.ScalingLoop;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** An operator on a fake cluster with one gateway, whose passes and rounds a test runs by hand. */
final class SyncRig {
  static final String KEY = "shop/app";

  final FakeCluster cluster = new FakeCluster();

  /** The functions that exist besides the one that a pass is over. */
  List<FunctionService> waiting = List.of();

  Instant now = Instant.EPOCH;
  boolean networkPolicies;
  SimpleMeterRegistry meters;
  ScalingLoop loop;
  CpuAdvisor cpu;
  StatusUpdater statuses;
  FunctionReconciler reconciler;
  private Contexts<FunctionService> sdk;

  SyncRig() {
    cluster.put(Samples.readyPod("gateway-1", Names.GATEWAY_LABELS, "10.0.0.1"));
    restart();
  }

  void restart() {
    meters = new SimpleMeterRegistry();
    loop =
        new ScalingLoop(
            cluster,
            cluster.view,
            new ReplicaWriter(Runnable::run, Runnable::run, meters),
            meters,
            () -> now.getEpochSecond(),
            () -> now,
            key -> {});
    cpu = new CpuAdvisor(cluster.view.pods()::ofFunction, key -> {});
    var installation = new Installation("system", null, "IPv4", networkPolicies);
    statuses = new StatusUpdater(cluster, cluster.view, loop, () -> now);
    reconciler =
        new FunctionReconciler(
            new Workloads(cluster, cluster.view, loop, cpu, installation, () -> now, key -> {}),
            new Routing(cluster, cluster.view, installation, () -> waiting.stream(), () -> now),
            statuses,
            new FunctionEventSources(List.of(), cluster.view, loop::busyFunctions),
            cleanup -> {});
    sdk = new Contexts<>(reconciler);
  }

  /** Runs a pass at once, and gives the delay until the next. */
  Optional<Duration> reconcile(FunctionService function) {
    return sdk.reconcile(function);
  }

  /** Runs the pass over a function that its finalizer holds. */
  void delete(FunctionService function) {
    function.getMetadata().setDeletionTimestamp(now.toString());
    reconcile(function);
  }

  /** Runs a pass a while after the last, and gives the writes that it made. */
  List<String> pass(FunctionService function) {
    now = now.plusSeconds(1);
    cluster.writes.clear();
    function.setStatus(cluster.statuses.get(Cache.key(function)));
    reconcile(function);
    return List.copyOf(cluster.writes);
  }

  void rounds(int count, LoadReport load) {
    for (int i = 0; i < count; i++) {
      now = now.plusSeconds(1);
      loop.step(
          Optional.of(
              new Round(
                  now.getEpochSecond() - 1.0,
                  (double) now.getEpochSecond(),
                  true,
                  Map.of(KEY, load))));
    }
  }

  FunctionServiceStatus status() {
    return cluster.statuses.get(KEY);
  }

  /** The true ones of kstatus's conditions, each with its reason. */
  List<String> health() {
    return status().conditions().stream()
        .filter(
            condition ->
                condition.getStatus().equals("True")
                    && Set.of("Ready", "Reconciling", "Stalled").contains(condition.getType()))
        .map(condition -> condition.getType() + " " + condition.getReason())
        .toList();
  }

  String message() {
    return status().condition("Ready").orElseThrow().getMessage();
  }

  Deployment deployment() {
    return cluster.view.deployments().get(KEY).orElseThrow();
  }

  void scale(int replicas) {
    cluster.put(deployment().edit().editSpec().withReplicas(replicas).endSpec().build());
  }

  /** Does what the cluster would for the Deployment's first pod. */
  Pod startPod() {
    cluster.put(
        deployment()
            .edit()
            .withNewStatus()
            .withObservedGeneration(deployment().getMetadata().getGeneration())
            .withReplicas(1)
            .withUpdatedReplicas(1)
            .withAvailableReplicas(1)
            .endStatus()
            .build());
    return cluster.put(pod());
  }

  /** A ready pod of the Deployment, which is not in the cluster yet. */
  Pod pod() {
    Pod pod = Samples.appPod("app-1");
    pod.getMetadata()
        .getLabels()
        .putAll(deployment().getSpec().getTemplate().getMetadata().getLabels());
    return pod;
  }

  Route route() {
    return FunctionNetwork.route(service("app")).orElseThrow();
  }

  Service service(String function) {
    return cluster.view.services().get("shop/" + function).orElseThrow();
  }

  /** The port that the function's Service names. */
  int port(String function) {
    return FunctionNetwork.gatewayPort(service(function)).orElseThrow();
  }
}
