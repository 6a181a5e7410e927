package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v1.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.autoscaling.v1.HorizontalPodAutoscalerBuilder;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdoptionTest {
  private final SyncRig rig = new SyncRig();
  private final FakeCluster cluster = rig.cluster;
  private final Deployment legacy =
      cluster.put(
          new KubernetesSerialization()
              .<Deployment>unmarshal(
                  """
      apiVersion: apps/v1
      kind: Deployment
      metadata: {namespace: shop, name: legacy, labels: {team: a}}
      spec:
        replicas: 3
        selector: {matchLabels: {app: legacy}}
        template: {metadata: {labels: {app: legacy}}, spec: {containers: [{name: app, ports: [{containerPort: 81}]}]}}
      """));
  private final Pod pod = pod("legacy");

  private Pod pod(String deployment) {
    return cluster.put(
        Samples.readyPod(
                deployment + "-x-1", Map.of("app", "legacy", "pod-template-hash", "x"), "10.0.1.1")
            .edit()
            .editMetadata()
            .addNewOwnerReference()
            .withName(deployment + "-x")
            .endOwnerReference()
            .endMetadata()
            .build());
  }

  /** Two passes, as the first one's writes cause another. */
  private FunctionService attach(String name, int generation, String fields) {
    FunctionService function = cluster.put(Samples.function(name, generation, fields));
    rig.pass(function);
    function = cluster.fetch(function).orElseThrow();
    rig.pass(function);
    return function;
  }

  private Deployment current() {
    return cluster.fetch(legacy).orElseThrow();
  }

  private HorizontalPodAutoscaler addHpa() {
    return cluster.put(
        new HorizontalPodAutoscalerBuilder()
            .withNewMetadata()
            .withNamespace("shop")
            .withName("old")
            .endMetadata()
            .withNewSpec()
            .withNewScaleTargetRef("apps/v1", "Deployment", "legacy")
            .endSpec()
            .build());
  }

  @Test
  void routesToTheDeploymentsOwnPodsWithoutTouchingItsTemplate() {
    pod("legacy-canary");

    FunctionService function = attach("app", 1, "workloadRef: {name: legacy}");

    assertThat(current().getSpec()).isEqualTo(legacy.getSpec());
    assertThat(cluster.view.pods().ofFunction(SyncRig.KEY))
        .map(Cache::key)
        .containsExactly("shop/legacy-x-1");
    assertThat(cluster.fetch(pod).orElseThrow().getMetadata().getAnnotations())
        .containsEntry("sojourn.dev/serving-container", "app");
    assertThat(rig.route().port()).isEqualTo(81);
    assertThat(rig.pass(function)).isEmpty();
  }

  @Test
  void keepsTheFoundReplicasUntilTrafficHasMovedAndRestoresThemWhenRemoved() {
    attach("app", 1, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s}");
    rig.rounds(300, LoadReport.idle(1));
    assertThat(current().getSpec().getReplicas()).isEqualTo(3);
    assertThat(rig.status().condition("ScalingLimited").orElseThrow().getMessage())
        .contains("3 or more");

    attach("app", 2, "workloadRef: {name: legacy, trafficMoved: true}, scaling: {keepWarm: 5s}");
    rig.rounds(300, LoadReport.idle(1));
    assertThat(current().getSpec().getReplicas()).isZero();

    rig.restart();
    FunctionService function = attach("app", 2, "workloadRef: {name: legacy, trafficMoved: true}");
    assertThat(function.getFinalizers()).hasSize(1);
    rig.delete(function);

    assertThat(current())
        .usingRecursiveComparison()
        .ignoringFields("metadata.resourceVersion", "metadata.generation")
        .isEqualTo(legacy);
    assertThat(cluster.fetch(pod).orElseThrow().getMetadata().getLabels())
        .isEqualTo(pod.getMetadata().getLabels());
    assertThat(cluster.fetch(pod).orElseThrow().getMetadata().getAnnotations()).isEmpty();
    assertThat(cluster.fetch(function).orElseThrow().getFinalizers()).isEmpty();
  }

  @Test
  void refusesADeploymentThatAnHpaScalesUnlessItOnlyRecommends() {
    addHpa();

    attach("app", 1, "workloadRef: {name: legacy}");
    assertThat(rig.health()).containsExactly("Stalled ScaledByHpa");
    assertThat(current()).isEqualTo(legacy);

    FunctionService function =
        attach("app", 2, "workloadRef: {name: legacy}, scaling: {recommendOnly: true}");
    assertThat(rig.health()).doesNotContain("Stalled ScaledByHpa");
    cluster.merge(legacy, Map.of("spec", Map.of("replicas", 7)));
    rig.delete(function);
    assertThat(current().getSpec().getReplicas()).as("the HPA's count").isEqualTo(7);
  }

  @Test
  void aSecondHandOverKeepsTheReplicasThatItFinds() {
    attach("app", 1, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s}");
    attach("app", 2, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s, recommendOnly: true}");
    cluster.merge(legacy, Map.of("spec", Map.of("replicas", 7)));

    attach("app", 3, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s}");
    rig.rounds(300, LoadReport.idle(1));

    assertThat(current().getSpec().getReplicas()).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource({"0, 3", "5, 5"})
  void takingTheCountBackLeavesAtLeastWhatWasFoundAndThenLeavesItAlone(int scaledTo, int left) {
    attach("app", 1, "workloadRef: {name: legacy, trafficMoved: true}");
    cluster.merge(legacy, Map.of("spec", Map.of("replicas", scaledTo)));

    FunctionService function =
        attach("app", 2, "workloadRef: {name: legacy}, scaling: {recommendOnly: true}");
    assertThat(current().getSpec().getReplicas()).isEqualTo(left);

    cluster.merge(legacy, Map.of("spec", Map.of("replicas", 2)));
    rig.pass(function);
    rig.delete(function);
    assertThat(current().getSpec().getReplicas()).as("the HPA's count").isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"Deployment, 409", "HorizontalPodAutoscaler, 503"})
  void aHandOverThatFailsHalfwayKeepsTheFoundReplicas(String kind, int code) {
    attach("app", 1, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s, recommendOnly: true}");
    rig.rounds(300, LoadReport.idle(1));
    cluster.fail(kind, code, "try again");
    attach("app", 2, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s}");
    cluster.stopFailing();

    rig.rounds(2, LoadReport.idle(1));

    assertThat(current().getSpec().getReplicas()).isEqualTo(3);
  }

  @Test
  void stopsScalingWhenAnHpaComesLater() {
    FunctionService function =
        attach(
            "app", 1, "workloadRef: {name: legacy, trafficMoved: true}, scaling: {keepWarm: 5s}");
    addHpa();
    rig.now = rig.now.plus(Adoption.RECHECK);

    rig.pass(function);
    rig.rounds(300, LoadReport.idle(1));

    assertThat(rig.health()).containsExactly("Stalled ScaledByHpa");
    assertThat(current().getSpec().getReplicas()).isEqualTo(3);
  }

  @Test
  void afterAnHpaHasComeAndGoneTheFloorIsWhatItLeft() {
    FunctionService function =
        attach("app", 1, "workloadRef: {name: legacy}, scaling: {keepWarm: 5s}");
    HorizontalPodAutoscaler hpa = addHpa();
    rig.now = rig.now.plus(Adoption.RECHECK);
    rig.pass(function);
    cluster.merge(legacy, Map.of("spec", Map.of("replicas", 7)));

    hpa.getSpec().getScaleTargetRef().setName("another");
    cluster.put(hpa);
    rig.now = rig.now.plus(Adoption.RECHECK);
    rig.pass(function);
    rig.rounds(300, LoadReport.idle(1));

    assertThat(rig.health()).doesNotContain("Stalled ScaledByHpa");
    assertThat(current().getSpec().getReplicas()).isEqualTo(7);
  }

  @Test
  void refusesADeploymentThatIsMissingOrAnotherFunctions() {
    attach("first", 1, "workloadRef: {name: legacy}");

    attach("app", 1, "workloadRef: {name: legacy}");
    assertThat(rig.health()).containsExactly("Stalled WorkloadTaken");
    attach("app", 2, "workloadRef: {name: absent}");
    assertThat(rig.health()).containsExactly("Stalled WorkloadMissing");
  }
}
