package dev.sojourn.operator.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.FakeControllers;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.Ownership;
import dev.sojourn.operator.objects.Revision;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.apps.ControllerRevision;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The objects of a rollout, with the test in the part of the control loop. */
class TemplateWorkloadTest {
  private final FakeCluster cluster = new FakeCluster();
  private final FakeControllers kubernetes = new FakeControllers(cluster);
  private final GroupScaler scaler = new GroupScaler(cluster, cluster.view, () -> Instant.EPOCH);
  private FunctionService function;
  private Map<String, String> poolNodes = Map.of();
  private String scheduler;
  private RolloutStatus rollout;

  @Test
  void aNewTemplateLeavesTheDeploymentAndItsPodsAlone() {
    String first = edit("1");

    String second = edit("2");

    assertThat(second).isNotEqualTo(first);
    assertThat(image()).isEqualTo("app:1");
    assertThat(group(second).ordered()).isZero();
    assertThat(kubernetes.started).hasSize(1);
  }

  @Test
  void promotionStartsNoPodTwiceAndKeepsTheDeploymentsHistory() {
    String first = edit("1");

    promote(first, edit("2"));

    assertThatTheDeploymentRuns("app:2", "pod-2", "pod-3");
    assertThat(kubernetes.started).hasSize(3);
    assertThat(cluster.view.replicaSets().all())
        .hasSize(2)
        .allMatch(set -> Ownership.owns(deployment(), set));
  }

  /** The controllers act after every write, and the operator is killed after one of them. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aHandOverThatIsCutShortIsResumed(int writes) {
    String first = edit("1");
    String second = edit("2");
    scale(second, 2);
    scale(first, 0);
    rollout = state(second, null, first);
    cluster.writes.clear();
    cluster.beforeEachWrite =
        () -> {
          kubernetes.run();
          if (cluster.writes.size() == writes) {
            throw new IllegalStateException("killed");
          }
        };

    assertThatThrownBy(this::settle).hasMessage("killed");
    cluster.beforeEachWrite = kubernetes::run;
    scale(second, 3);
    settle();

    assertThatTheDeploymentRuns("app:2", "pod-2", "pod-3", "pod-4");
    assertThat(kubernetes.started).hasSize(4);
  }

  @Test
  void theDeploymentKeepsItsTemplateUntilItsLastPodHasDrained() {
    String first = edit("1");
    String second = edit("2");
    scale(second, 1);
    scaler.scale(group(first), 0, List.of(), Set.of());
    rollout = state(second, null, first);

    settle();
    assertThat(image()).isEqualTo("app:1");

    scale(first, 0);
    settle();
    assertThatTheDeploymentRuns("app:2", "pod-2");
  }

  @Test
  void theWayBackFromProbationNeedsNoSpecAndMayBeTakenTwice() {
    String first = edit("1");
    String second = edit("2");
    promote(first, second);

    promote(second, first);
    assertThatTheDeploymentRuns("app:1", "pod-4", "pod-5");

    promote(first, second);
    assertThatTheDeploymentRuns("app:2", "pod-6", "pod-7");
  }

  @Test
  void aDeletedDeploymentComesBackWithTheStableTemplate() {
    String first = edit("1");
    String second = edit("2");
    rollout = new RolloutStatus("Refused", first, null, 0, null, second, "Errors", "", null);
    settle();

    cluster.remove(deployment());
    settle();

    assertThat(image()).isEqualTo("app:1");
    assertThat(cluster.view.replicaSets().all()).hasSize(1);
  }

  @Test
  void aDroppedCandidatesReplicaSetGoesOnlyOnceItsPodsHave() {
    edit("1");
    String second = edit("2");
    scale(second, 1);

    edit("1");
    assertThat(cluster.view.replicaSets().all()).hasSize(2);

    scale(second, 0);
    settle();
    assertThat(cluster.view.replicaSets().all()).hasSize(1);
    assertThat(kubernetes.cutOff).isEmpty();
  }

  @Test
  void aDeploymentOfTheFirstReleaseGetsTheShortSleepAndKeepsItsPod() {
    function = function("1");
    Deployment released = Samples.deployment(function);
    released.getMetadata().getLabels().keySet().retainAll(Set.of(Names.FUNCTION_LABEL));
    PodSpec pod = released.getSpec().getTemplate().getSpec();
    pod.setTerminationGracePeriodSeconds(62L);
    pod.getContainers().get(0).getLifecycle().getPreStop().getSleep().setSeconds(32L);
    released.getSpec().getTemplate().getMetadata().getAnnotations().put("restartedAt", "May");
    cluster.apply(released);
    kubernetes.run();
    cluster.beforeEachWrite = kubernetes::run;

    assertThat(settle()).isEqualTo(Revision.of(function).name());

    assertThatTheDeploymentRuns("app:1", "pod-1");
    assertThat(container().getLifecycle().getPreStop().getSleep().getSeconds()).isEqualTo(2);
    assertThat(cluster.events).isEmpty();
  }

  @Test
  void aTemplateThatIsOnlyInTheDeploymentIsKeptWhenTheSpecHasMovedOn() {
    String first = edit("1");
    cluster.deleteAll(cluster.view.revisions());
    rollout = state(first, null, null);
    edit("2");

    cluster.remove(deployment());
    settle();

    assertThat(image()).isEqualTo("app:1");
  }

  @Test
  void anotherSchedulerIsForNewPodsOnly() {
    String first = edit("1");

    scheduler = "sojourn";

    assertThat(settle()).isEqualTo(first);
    assertThat(template().getSpec().getSchedulerName()).isEqualTo("sojourn");
    assertThatTheDeploymentRuns("app:1", "pod-1");
  }

  @Test
  void otherNodesOfThePoolAreAnotherRevision() {
    poolNodes = Map.of("pool", "a");
    String first = edit("1");

    poolNodes = Map.of("pool", "b");
    String second = settle();
    promote(first, second);

    assertThat(second).isNotEqualTo(first);
    assertThat(template().getSpec().getNodeSelector()).isEqualTo(poolNodes);
    poolNodes = Map.of("pool", "a");
    assertThat(settle()).isEqualTo(first);
  }

  @Test
  void aRestartIsAnotherRevision() {
    String first = edit("1");

    function.getMetadata().setAnnotations(Map.of(Names.RESTART_ANNOTATION, "noon"));

    String second = settle();

    assertThat(second).isNotEqualTo(first);
    assertThat(stored(second).getData().toString()).contains("restartedAt", "noon");
  }

  @Test
  void kubectlRolloutUndoIsTakenBackWholeAndTold() {
    String first = edit("1, env: [{name: ONLY_OLD, value: x}], workingDir: /old");
    PodTemplateSpec old = template();
    promote(first, edit("2"));
    PodTemplateSpec stable = template();

    cluster.put(deployment().edit().editSpec().withTemplate(old).endSpec().build());
    settle();

    assertThat(template()).isEqualTo(stable);
    assertThat(cluster.events).extracting(Event::getReason).containsExactly("Overridden");
    assertThat(cluster.events.get(0).getMessage()).contains("sojourn rollout undo app");
  }

  @Test
  void aTemplateThatTheServerRefusesIsNotKept() {
    edit("1");
    cluster.fail("ReplicaSet", 422, "no such field");

    assertThatThrownBy(() -> edit("2")).isInstanceOf(KubernetesClientException.class);

    assertThat(cluster.view.revisions().all()).hasSize(1);
  }

  @Test
  void historyIsBoundedAndKeepsTheTemplatesInUse() {
    String first = edit("1");
    String second = edit("2");
    promote(first, second);

    for (int version = 3; version <= 20; version++) {
      edit(String.valueOf(version));
    }

    assertThat(cluster.view.revisions().all())
        .extracting(ControllerRevision::getRevision)
        .containsExactlyInAnyOrder(1L, 2L, 13L, 14L, 15L, 16L, 17L, 18L, 19L, 20L);
    edit("2");
    assertThat(stored(second).getRevision()).isEqualTo(21);
  }

  @Test
  void historyTellsWhichTemplatesAreFitToGoBackTo() {
    String first = edit("1");
    String second = edit("2");
    promote(first, second);
    assertThat(stored(second).getMetadata().getAnnotations())
        .containsKey(Names.WAS_STABLE_ANNOTATION);

    rollout =
        new RolloutStatus("RollingBack", second, first, 100, null, second, "Errors", "", null);
    settle();

    assertThat(stored(first).getMetadata().getAnnotations())
        .containsKey(Names.WAS_STABLE_ANNOTATION);
    assertThat(stored(second).getMetadata().getAnnotations()).isEmpty();
  }

  private ControllerRevision stored(String revision) {
    return cluster.view.revisions().get("shop/app-" + revision).orElseThrow();
  }

  private void assertThatTheDeploymentRuns(String image, String... pods) {
    assertThat(image()).isEqualTo(image);
    assertThat(deployment().getSpec().getPaused()).isNull();
    assertThat(deployment().getSpec().getReplicas()).isEqualTo(pods.length);
    assertThat(cluster.view.replicaSets().all())
        .filteredOn(set -> set.getSpec().getReplicas() > 0)
        .allMatch(set -> Ownership.owns(deployment(), set));
    assertThat(cluster.view.pods().all())
        .extracting(pod -> pod.getMetadata().getName())
        .containsExactly(pods);
    assertThat(kubernetes.cutOff).isEmpty();
  }

  /** Moves from one revision to two pods of another. */
  private void promote(String from, String to) {
    rollout = state(from, to, null);
    settle();
    scale(to, 2);
    scale(from, 0);
    rollout = state(to, null, from);
    settle();
  }

  /** Pods that go are found empty at once. */
  private void scale(String revision, int count) {
    scaler.scale(group(revision), count, List.of(), Set.of());
    scaler.scale(group(revision), count, List.of(), Set.copyOf(kubernetes.started));
    kubernetes.run();
  }

  private String edit(String version) {
    function = function(version);
    return settle();
  }

  /** Runs passes until one writes nothing, and gives the name of the spec's revision. */
  private String settle() {
    var workload = new TemplateWorkload(cluster, cluster.view, scheduler, () -> Instant.EPOCH);
    for (int pass = 0; pass < 10; pass++) {
      int before = cluster.writes.size();
      var result =
          workload.reconcile(
              function,
              cluster.view.deployments().get("shop/app"),
              Optional.of(Revision.of(function).on(poolNodes)),
              rollout);
      kubernetes.run();
      if (cluster.writes.size() == before) {
        return result.wanted().orElseThrow();
      }
    }
    throw new AssertionError("never at rest: " + cluster.writes);
  }

  private static FunctionService function(String version) {
    return Samples.function(
        "app", 1, "template: {spec: {containers: [{name: app, image: app:" + version + "}]}}");
  }

  private static RolloutStatus state(String stable, String candidate, String previous) {
    return new RolloutStatus("", stable, candidate, 0, previous, null, null, "", null);
  }

  private PodGroup group(String revision) {
    return PodGroup.find(PodGroup.of(function, cluster.view), revision).orElseThrow();
  }

  private Deployment deployment() {
    return cluster.view.deployments().get("shop/app").orElseThrow();
  }

  private PodTemplateSpec template() {
    return deployment().getSpec().getTemplate();
  }

  private Container container() {
    return template().getSpec().getContainers().get(0);
  }

  private String image() {
    return container().getImage();
  }
}
