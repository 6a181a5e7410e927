package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;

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
    rig.cluster.put(
        YAML.unmarshal(
            "---\n{metadata: {name: shared}, spec: {nodeSelector: {tier: shared}}, status: {"
                + status
                + "}}",
            CapacityPool.class));
    rig.pass(function);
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
}
