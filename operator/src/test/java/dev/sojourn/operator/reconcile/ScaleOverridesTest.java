package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.Cache;
import dev.sojourn.operator.cluster.Samples;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.ManagedFieldsEntry;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v1.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScaleOverridesTest {
  private final SyncRig rig = new SyncRig();
  private FunctionService function = Samples.function("app", 1, Samples.TEMPLATE);

  @BeforeEach
  void listen() {
    rig.pass(function);
    Cache<Deployment> deployments = rig.cluster.view.deployments();
    deployments.listen(
        new ScaleOverrides(
            rig.cluster,
            deployments.all(),
            key -> Optional.of(function),
            Runnable::run,
            () -> rig.now));
  }

  @Test
  void kubectlIsToldWhichFieldsToSet() {
    scale("kubectl", 5);

    assertThat(messages())
        .singleElement()
        .asString()
        .startsWith("kubectl set the replicas of the Deployment app to 5")
        .contains("spec.scaling.minReplicas");
  }

  @Test
  void soIsAClientThatTheServerHasNotRecorded() {
    rig.scale(5);

    assertThat(messages()).singleElement().asString().startsWith("A client set the replicas");
  }

  @Test
  void anHpaIsNamedOnceInFiveMinutes() {
    rig.cluster.put(
        new KubernetesSerialization()
            .unmarshal(
                "metadata: {namespace: shop, name: by-cpu}\nspec: {scaleTargetRef: {kind: Deployment, name: app}}",
                HorizontalPodAutoscaler.class));
    for (int turn = 0; turn <= 20; turn++) {
      scale("kube-controller-manager", 3);
      scale("sojourn", 1);
      rig.now = rig.now.plusSeconds(15);
    }

    assertThat(messages())
        .hasSize(2)
        .allMatch(message -> message.contains("Delete the HorizontalPodAutoscaler by-cpu"));
  }

  @Test
  void ourOwnCountAndAnUnchangedOneAreNoOverride() {
    scale("sojourn", 4);
    scale("helm", 4);

    assertThat(messages()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"paused", "recommendOnly"})
  void aCountThatIsLeftAloneIsNoOverride(String flag) {
    function = Samples.function("app", 2, Samples.TEMPLATE + ", scaling: {" + flag + ": true}");
    scale("kubectl", 5);

    assertThat(messages()).isEmpty();
  }

  private void scale(String manager, int replicas) {
    ManagedFieldsEntry entry =
        new KubernetesSerialization()
            .unmarshal(
                "manager: %s\nfieldsV1: {'f:spec': {'f:replicas': {}}}".formatted(manager),
                ManagedFieldsEntry.class);
    rig.cluster.put(
        rig.deployment()
            .edit()
            .editMetadata()
            .withManagedFields(entry)
            .endMetadata()
            .editSpec()
            .withReplicas(replicas)
            .endSpec()
            .build());
  }

  private List<String> messages() {
    return rig.cluster.events.stream()
        .filter(event -> event.getReason().equals("ScaleOverridden"))
        .map(Event::getMessage)
        .toList();
  }
}
