package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.objects.Revision;
import dev.sojourn.reports.LoadReport;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FunctionReconcilerTest {
  private final SyncRig rig = new SyncRig();
  private final FakeCluster cluster = rig.cluster;
  private final FunctionService function = Samples.function("app", 1, Samples.TEMPLATE);

  @Test
  void makesOwnedObjectsOnceEvenAcrossARestart() {
    assertThat(rig.pass(function))
        .containsExactly(
            "apply Deployment shop/app",
            "apply ControllerRevision shop/app-" + Revision.of(function).name(),
            "apply ConfigMap system/sojourn-ports",
            "apply Service shop/app",
            "apply Service shop/app-pods",
            "apply EndpointSlice shop/app-gateways",
            "status shop/app");
    assertThat(
            Stream.of(cluster.view.deployments(), cluster.view.services(), cluster.view.slices())
                .<HasMetadata>flatMap(cache -> cache.all().stream()))
        .hasSize(4)
        .allMatch(object -> Ownership.owns(function, object));

    assertThat(rig.pass(function)).isEmpty();
    rig.restart();
    assertThat(rig.pass(function)).isEmpty();
  }

  @Test
  void isReadyOnceRolledOutAndStaysSoWhileScaling() {
    rig.pass(function);
    assertThat(rig.health()).containsExactly("Reconciling RollingOut");

    Pod pod = rig.startPod();
    rig.rounds(1, LoadReport.idle(1));
    rig.pass(function);
    assertThat(rig.health()).containsExactly("Ready Serving");

    rig.scale(0);
    cluster.remove(pod);
    rig.pass(function);
    assertThat(rig.health()).containsExactly("Ready ScaledToZero");

    rig.scale(1);
    rig.pass(function);
    assertThat(rig.health()).containsExactly("Ready Starting");
    assertThat(cluster.events).extracting(Event::getReason).containsExactly("Ready");
  }

  @Test
  void aFunctionThatNeverHadAReadyPodIsNotReadyAtZero() {
    rig.pass(function);
    rig.scale(0);
    rig.pass(function);
    rig.restart();
    rig.pass(function);

    assertThat(rig.health()).containsExactly("Reconciling RollingOut");
  }

  @Test
  void aCrashingFunctionIsStalledEvenAtZero() {
    rig.pass(function);
    cluster.put(
        rig.startPod()
            .edit()
            .editStatus()
            .withConditions(List.of())
            .addNewContainerStatus()
            .withName("app")
            .withRestartCount(2)
            .withNewLastState()
            .withNewTerminated()
            .withExitCode(137)
            .withReason("OOMKilled")
            .endTerminated()
            .endLastState()
            .endContainerStatus()
            .endStatus()
            .build());
    rig.pass(function);
    rig.scale(0);
    rig.pass(function);

    assertThat(rig.health()).containsExactly("Stalled PodsFailing");
    assertThat(rig.message()).isEqualTo("Container app exited with code 137 (OOMKilled).");
  }

  @Test
  void theSliceFollowsGatewaysEvenWhileANewTemplateIsRefused() {
    rig.pass(function);
    cluster.fail(
        "ReplicaSet",
        500,
        "failed to create typed patch object: .imge: field not declared in schema");
    cluster.put(Samples.readyPod("gateway-2", Names.GATEWAY_LABELS, "10.0.0.2"));
    cluster.put(Samples.terminating(cluster.view.gateways().get("shop/gateway-1").orElseThrow()));

    rig.pass(Samples.function("app", 2, Samples.TEMPLATE.replace("image", "imge")));

    assertThat(rig.health()).containsExactly("Stalled DeploymentRefused");
    assertThat(rig.message()).contains(".imge");
    assertThat(rig.status().observedGeneration()).isEqualTo(2);
    assertThat(cluster.view.slices().all().get(0).getEndpoints())
        .flatExtracting(endpoint -> endpoint.getAddresses())
        .containsExactly("10.0.0.2");
  }

  @Test
  void theSliceFollowsGatewaysEvenWhenTheServiceIsTakenAway() {
    rig.pass(function);
    cluster.put(
        rig.service("app")
            .edit()
            .editMetadata()
            .withOwnerReferences(List.of())
            .endMetadata()
            .build());
    cluster.put(Samples.terminating(cluster.view.gateways().get("shop/gateway-1").orElseThrow()));

    rig.pass(function);

    assertThat(rig.health()).containsExactly("Stalled NameTaken");
    assertThat(cluster.view.slices().all().get(0).getEndpoints()).isEmpty();
  }

  @Test
  void aTemplateOverTheLimitMakesNoObject() {
    String huge =
        Samples.TEMPLATE.replace("name: app", "name: app, args: [" + "x".repeat(65_536) + "]");

    assertThat(rig.pass(Samples.function("app", 1, huge)))
        .noneMatch(write -> write.startsWith("apply"));
    assertThat(rig.health()).containsExactly("Stalled InvalidTemplate");
    assertThat(rig.message()).contains("64 KiB");
  }

  @Test
  void aFailingServerIsNoFaultOfTheSpec() {
    cluster.fail("Deployment", 503, "etcd is unavailable");

    assertThat(rig.reconcile(function)).contains(Duration.ofSeconds(2));
    assertThat(rig.health()).containsExactly("Reconciling ApiError");
  }

  @Test
  void aTemplateOfTheWrongShapeIsNamed() {
    rig.pass(
        Samples.function("app", 1, "template: {spec: {containers: [{name: app, args: {a: b}}]}}"));

    assertThat(rig.health()).containsExactly("Stalled InvalidTemplate");
    assertThat(rig.message()).startsWith("spec.template.spec.containers[0].args");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Deployment", "Service"})
  void neverTakesOverAnotherObject(String kind) {
    cluster.put(
        new KubernetesSerialization()
            .<HasMetadata>unmarshal(
                "apiVersion: %s\nkind: %s\nmetadata: {namespace: shop, name: app}"
                    .formatted(kind.equals("Service") ? "v1" : "apps/v1", kind)));

    assertThat(rig.pass(function))
        .doesNotContain("apply " + kind + " shop/app")
        .noneMatch(write -> write.contains("EndpointSlice"));
    assertThat(rig.health()).containsExactly("Stalled NameTaken");
  }

  @Test
  void waitsForTheObjectsOfADeletedNamesake() {
    rig.pass(function);
    function.getMetadata().setUid("reborn");

    rig.pass(function);

    assertThat(rig.health()).containsExactly("Reconciling AwaitingDeletion");
  }

  @Test
  void undoesAnEditButKeepsTheCount() {
    rig.pass(function);
    Deployment edited = rig.deployment().edit().editSpec().withReplicas(7).endSpec().build();
    edited.getSpec().getTemplate().getSpec().getContainers().get(0).setImage("other");
    cluster.put(edited);

    rig.pass(function);

    assertThat(rig.deployment().getSpec().getTemplate().getSpec().getContainers().get(0).getImage())
        .isEqualTo("example/app:1");
    assertThat(rig.status().replicas()).isEqualTo(7);
  }

  @Test
  void holdsBackAChangeOfFiguresThatComesTooSoon() {
    rig.pass(function);
    rig.scale(2);

    assertThat(rig.reconcile(function)).contains(Duration.ofSeconds(1));
    assertThat(rig.status().replicas()).isEqualTo(1);
  }
}
