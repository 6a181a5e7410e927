package dev.sojourn.operator;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.SpotJob;
import dev.sojourn.crds.SpotJobStatus;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.Contexts;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.pool.CapacityPoolReconciler;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.operator.spot.SpotJobReconciler;
import dev.sojourn.operator.spot.SpotMarket;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.batch.v1.JobStatus;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A pool of one core on a fake cluster, whose seconds a test runs by hand. */
final class CapacityRig {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();

  final FakeCluster cluster = new FakeCluster();
  final Map<String, FunctionService> functions = new HashMap<>();
  private Instant now = Instant.ofEpochSecond(1000);
  private CapacityPoolReconciler pools;
  private Contexts<CapacityPool> poolSdk;
  private Contexts<SpotJob> spotSdk;

  /** A spot job is reconciled only when something has asked for it, as by the SDK. */
  private final Set<String> dueSpotJobs = new LinkedHashSet<>();

  CapacityRig() {
    pool("capacity: {cpu: 1, memory: 1Gi}");
    cluster.poolView.jobs().listen((job, deleted) -> dueSpotJobs.add(Cache.key(job)));
    restart();
  }

  void restart() {
    var market = new SpotMarket(cluster.poolView, dueSpotJobs::add);
    pools =
        new CapacityPoolReconciler(
            cluster,
            cluster.view,
            cluster.poolView,
            () -> functions.values().stream(),
            market,
            () -> now);
    var spotJobs =
        new SpotJobReconciler(
            cluster, cluster.view.pools(), cluster.poolView, market, "spot", () -> now, List.of());
    spotJobs.followPoolsAndNamespaces(dueSpotJobs::add);
    poolSdk = new Contexts<>(pools);
    spotSdk = new Contexts<>(spotJobs);
    cluster.poolView.spotJobs().all().forEach(spot -> dueSpotJobs.add(Cache.key(spot)));
  }

  void pool(String spec) {
    pool("shared", spec);
  }

  void pool(String name, String spec) {
    apply(
        YAML.unmarshal(
            "---\n{metadata: {name: " + name + "}, spec: {" + spec + "}}", CapacityPool.class));
  }

  /** Its pods request a twentieth of the pool. */
  void function(String name, String spec) {
    function(name, "shared", spec);
  }

  void function(String name, String pool, String spec) {
    String manifest =
        "---\n{metadata: {name: %s, namespace: shop}, spec: {slo: {latency: 100ms, percentile: 99}, %s, %s}}";
    functions.put(
        name,
        apply(
            YAML.unmarshal(
                manifest.formatted(name, inPool(pool, "50m", ""), spec), FunctionService.class)));
  }

  /** Its workers request a quarter of the pool. */
  void spot(String name, String spec) {
    spot(name, spec, "");
  }

  void spot(String name, String spec, String podFields) {
    String manifest = "---\n{metadata: {name: %s, namespace: shop}, spec: {%s, %s}}";
    apply(
        YAML.unmarshal(
            manifest.formatted(name, inPool("shared", "250m", podFields), spec), SpotJob.class));
    dueSpotJobs.add("shop/" + name);
  }

  void order(String function, int replicas) {
    Deployment deployment = Samples.deployment(functions.get(function));
    deployment.getSpec().setReplicas(replicas);
    cluster.put(deployment);
  }

  void run(int seconds) {
    run(seconds, Map.of());
  }

  void run(int seconds, Map<String, LoadReport> load) {
    for (int second = 0; second < seconds; second++) {
      now = now.plusSeconds(1);
      pools.observe(new Round(0, 1, true, load));
      cluster.view.pools().all().forEach(poolSdk::reconcile);
      List<String> due = List.copyOf(dueSpotJobs);
      dueSpotJobs.clear();
      due.forEach(key -> spotSdk.reconcile(cluster.poolView.spotJobs().get(key).orElseThrow()));
    }
  }

  CapacityPoolStatus status() {
    return cluster.view.pools().get("shared").orElseThrow().getStatus();
  }

  List<String> members() {
    return status().members().stream().map(member -> member.name().replace("shop/", "")).toList();
  }

  List<String> warnings() {
    return status().conditions().stream()
        .map(Condition::getType)
        .filter(type -> !type.equals("Ready"))
        .toList();
  }

  SpotJobStatus spotStatus(String name) {
    return cluster.poolView.spotJobs().get("shop/" + name).orElseThrow().getStatus();
  }

  Job job(String name) {
    return cluster.poolView.jobs().get("shop/" + name).orElseThrow();
  }

  List<Integer> workers(String... names) {
    return Stream.of(names).map(name -> job(name).getSpec().getParallelism()).toList();
  }

  /** Does what the Job controller would. */
  void jobStatus(String name, String status) {
    cluster.put(
        job(name)
            .edit()
            .withStatus(YAML.unmarshal("---\n{" + status + "}", JobStatus.class))
            .build());
  }

  private static String inPool(String pool, String cpu, String podFields) {
    return "poolRef: {name: "
        + pool
        + "}, template: {spec: {"
        + podFields
        + "containers: [{name: app, resources: {requests: {cpu: "
        + cpu
        + "}}}]}}";
  }

  /** As the API server: the identity and status stay, and the generation rises. */
  private <S, T extends CustomResource<?, S>> T apply(T object) {
    object.getMetadata().setGeneration(1L);
    cluster
        .fetch(object)
        .ifPresent(
            earlier -> {
              object.setMetadata(
                  earlier
                      .getMetadata()
                      .edit()
                      .withGeneration(earlier.getMetadata().getGeneration() + 1)
                      .build());
              object.setStatus(earlier.getStatus());
            });
    return cluster.put(object);
  }
}
