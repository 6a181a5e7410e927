package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.QueueOrder;
import dev.sojourn.crds.Slo;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.GatewayReport;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PoolAdmissionTest {
  private static final KubernetesSerialization YAML = new KubernetesSerialization();

  private final SyncRig rig = new SyncRig();
  private final FunctionService function =
      YAML.unmarshal(
          """
          metadata: {name: app, namespace: shop, uid: app-uid, generation: 1}
          spec:
            slo: {latency: 300ms}
            poolRef: {name: shared}
            rateLimits: [{rate: 10, burst: 2}]
            template: {spec: {containers: [{name: app, image: app, resources: {requests: {cpu: 1}}}]}}
          """,
          FunctionService.class);

  private void passWithPool(String status) {
    pool(status);
    rig.pass(function);
  }

  private void pool(String status) {
    rig.cluster.put(
        YAML.unmarshal(
            "---\n{metadata: {name: shared}, spec: {nodeSelector: {tier: shared}}, status: {"
                + status
                + "}}",
            CapacityPool.class));
  }

  /** A status as the first release writes it. */
  private static String member(int maxReplicas) {
    return """
        members: [{name: shop/app, uid: app-uid, sparePods: 1, claim: {
          pod: {millicores: 1000, bytes: 0}, concurrency: 1, minReplicas: 0, maxReplicas: %d,
          rateLimits: [{burst: 2, rate: 10}], timeoutSeconds: 30, sloSeconds: 0.3, sloQuantile: 0.95}}]
        """
        .formatted(maxReplicas);
  }

  private static FunctionService scaled(
      int generation, String pool, int maxReplicas, int minReplicas) {
    FunctionService edited =
        Samples.function(
            "app",
            generation,
            """
        poolRef: {name: %s}, rateLimits: [{rate: 10, burst: 2}],
          scaling: {mode: PerRequest, maxReplicas: %d, minReplicas: %d},
          template: {spec: {containers: [{name: app, image: app, resources: {requests: {cpu: 1}}}]}}
        """
                .formatted(pool, maxReplicas, minReplicas)
                .strip());
    edited.getMetadata().setUid("app-uid");
    return edited;
  }

  private int replicasInASurge(FunctionService current) {
    rig.pass(current);
    var surge = Samples.load(1, 50, 0, 50);
    rig.loop.wake(new GatewayReport("one", true, Map.of(SyncRig.KEY, surge)));
    rig.rounds(5, surge);
    return rig.deployment().getSpec().getReplicas();
  }

  private String admitted() {
    Condition condition = rig.status().condition("Admitted").orElseThrow();
    return condition.getStatus() + " " + condition.getReason();
  }

  @Test
  void nothingRunsUntilThePoolAdmitsThisVeryClaim() {
    rig.pass(function);
    assertThat(admitted()).isEqualTo("False PoolNotFound");

    passWithPool(member(5));
    assertThat(admitted()).isEqualTo("Unknown AwaitingAdmission");

    passWithPool(
        "refused: [{name: shop/app, generation: 1, reason: PoolFull, message: Ask for less.}]");
    assertThat(rig.health()).containsExactly("Stalled PoolFull");
    assertThat(rig.cluster.view.deployments().all()).isEmpty();

    passWithPool(member(100));
    assertThat(admitted()).isEqualTo("True WithinRisk");
    assertThat(rig.deployment().getSpec().getTemplate().getSpec().getNodeSelector())
        .containsEntry("tier", "shared");
  }

  @ParameterizedTest
  @CsvSource({"shared, 0", "shared, 10", "missing, 0"})
  void anEditThatIsNotAdmittedLeavesTheAdmittedScalingAcrossARestart(String pool, int minReplicas) {
    pool(member(2));
    assertThat(replicasInASurge(scaled(1, "shared", 2, 0))).isEqualTo(2);

    FunctionService edited = scaled(2, pool, 20, minReplicas);
    assertThat(replicasInASurge(edited)).isEqualTo(2);
    rig.restart();
    assertThat(replicasInASurge(edited)).isEqualTo(2);
  }

  @Test
  void aMemberThatIsHeldToItsClaimKeepsItsClassesAndWhereItsLatencyEnds() {
    pool(member(2));
    FunctionService edited =
        YAML.unmarshal(
            """
            metadata: {name: app, namespace: shop, uid: app-uid}
            spec:
              slo: {latency: 1s, until: FirstByte}
              requestClasses: [{name: report, methods: [POST], slo: {latency: 2s}}]
              queueOrder: Fifo
              poolRef: {name: shared}
            """,
            FunctionService.class);

    var held = AdmittedScaling.of(edited, rig.cluster.view.pools()).getSpec();

    assertThat(held.slo()).isEqualTo(new Slo("300ms", 95.0, Slo.Until.FIRST_BYTE));
    assertThat(held.sloOf("report")).isEqualTo(new Slo("2s", 95.0, Slo.Until.FIRST_BYTE));
    assertThat(held.queueOrder()).isEqualTo(QueueOrder.FIFO);
  }

  @Test
  void anEditAppliesOnceItIsAdmitted() {
    pool(member(2));
    rig.pass(scaled(1, "shared", 2, 0));
    FunctionService edited = scaled(2, "shared", 20, 0);
    assertThat(replicasInASurge(edited)).isEqualTo(2);

    pool(member(20));
    assertThat(replicasInASurge(edited)).isEqualTo(20);
  }

  @Test
  void aFunctionIsToldWhenTheListOfRefusalsIsFull() {
    String other = "{name: shop/other, generation: 1, reason: PoolFull, message: Ask for less.}";
    passWithPool("refused: " + Collections.nCopies(500, other));

    assertThat(admitted()).isEqualTo("Unknown TooManyRefused");
  }
}
