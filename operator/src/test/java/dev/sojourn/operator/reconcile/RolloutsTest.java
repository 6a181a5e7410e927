package dev.sojourn.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Names;
import dev.sojourn.crds.RolloutStatus;
import dev.sojourn.crds.RouteSplit;
import dev.sojourn.operator.cluster.FakeControllers;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.objects.FunctionDeployment;
import dev.sojourn.operator.objects.Revision;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.RevisionLoad;
import dev.sojourn.reports.Tally;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole operator through rollouts, with a gateway that follows the route at 100 requests/s. */
class RolloutsTest {
  private final SyncRig rig = new SyncRig();
  private final FakeControllers kubernetes = new FakeControllers(rig.cluster);
  private final Set<String> failing = new HashSet<>();
  private final Set<String> streaming = new HashSet<>();
  private FunctionService function;
  private String fields = "scaling: {minReplicas: 2, maxReplicas: 2}";
  private int generation;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGoodTemplateTakesOverAndThenNothingIsWritten(boolean restarts) {
    deploy();

    String second = edit("2");
    until(() -> rollout().percent() > 5);
    if (restarts) {
      int percent = rollout().percent();
      rig.restart();
      rig.pass(function);
      assertThat(rig.route().split().percent()).isEqualTo(percent);
    }
    until(() -> rollout().phase().equals(RolloutStatus.STABLE) && held().equals(second));

    assertThat(kubernetes.started).hasSize(4);
    assertThat(kubernetes.cutOff).isEmpty();
    assertThat(rig.health()).containsExactly("Ready Serving");
    rig.rounds(900, LoadReport.idle(1));
    rig.pass(function);
    rig.rounds(60, LoadReport.idle(1));
    assertThat(rig.pass(function)).isEmpty();
  }

  @Test
  void aFailingTemplateLeavesTheRouteInTheSecondOfItsVerdictAndStaysRefused() {
    String first = deploy();
    String second = edit("2");
    until(() -> rollout().percent() > 5);

    failing.add(second);
    until(() -> rig.loop.rollout(SyncRig.KEY).orElseThrow().refused() != null);
    assertThat(rig.route().split()).isEqualTo(new RouteSplit(first, null, 0));

    rig.restart();
    rig.pass(function);
    until(() -> rig.cluster.view.replicaSets().all().size() == 1);
    assertThat(rollout().refused()).isEqualTo(second);
    assertThat(held()).isEqualTo(first);
    assertThat(kubernetes.cutOff).isEmpty();
  }

  @Test
  void aTemplateThatFailsOnProbationGivesWayToThePreviousOne() {
    String first = deploy();
    String second = edit("2");
    until(() -> held().equals(second));
    assertThat(rollout().phase()).isEqualTo(RolloutStatus.PROBATION);

    failing.add(second);
    until(() -> held().equals(first));

    assertThat(rollout().refused()).isEqualTo(second);
    assertThat(kubernetes.cutOff).isEmpty();
  }

  @Test
  void theRouteFollowsTheRolloutWhileALaterEditIsInvalid() {
    deploy();
    String second = edit("2");
    until(() -> rollout().percent() > 0);

    function = Samples.function("app", ++generation, fields + ", template: {spec: {}}");
    rig.restart();
    rig.pass(function);
    until(() -> rig.route().split().stable().equals(second));

    assertThat(rig.health()).containsExactly("Stalled InvalidTemplate");
  }

  @Test
  void aFunctionRestoredWithoutItsObjectsStartsFromItsSpec() {
    deploy();
    String second = edit("2");
    until(() -> rollout().percent() > 0);

    rig.cluster.deleteAll(rig.cluster.view.deployments());
    rig.cluster.deleteAll(rig.cluster.view.replicaSets());
    rig.cluster.deleteAll(rig.cluster.view.revisions());
    rig.restart();
    rig.pass(function);

    until(() -> rig.health().equals(List.of("Ready Serving")));
    assertThat(rig.route().split()).isEqualTo(new RouteSplit(second, null, 0));
  }

  @Test
  void aFunctionIsReadyWhileAnOldPodStillCarriesAStream() {
    String first = deploy();
    streaming.add("pod-1");

    String second = edit("2");
    until(() -> rollout().stable().equals(second) && rig.health().equals(List.of("Ready Serving")));
    assertThat(held()).isEqualTo(first);

    streaming.clear();
    until(() -> held().equals(second));
  }

  @Test
  void withoutSurgeAnEndlessStreamKeepsTheOnlyPodsRoomForJustTheTimeout() {
    fields = "timeout: 30s, rollout: {surge: false}, scaling: {minReplicas: 1, maxReplicas: 1}";
    deploy();
    streaming.add("pod-1");
    edit("2");
    until(() -> PodState.draining(pods().get(0)));

    for (int second = 0; second < 10; second++) {
      second();
    }
    assertThat(kubernetes.started).hasSize(1);

    until(() -> kubernetes.started.size() == 2);
    assertThat(pods()).hasSize(1);
  }

  private String deploy() {
    String first = edit("1");
    until(() -> rig.health().equals(List.of("Ready Serving")));
    for (int second = 0; second < 10; second++) {
      second();
    }
    return first;
  }

  private String edit(String version) {
    String template = Samples.TEMPLATE.replace("app:1", "app:" + version);
    function = Samples.function("app", ++generation, fields + ", " + template);
    rig.pass(function);
    return Revision.of(function).name();
  }

  private void until(BooleanSupplier done) {
    for (int second = 0; !done.getAsBoolean(); second++) {
      assertThat(second).as("%s, %s", rollout(), rig.health()).isLessThan(120);
      second();
    }
  }

  private void second() {
    kubernetes.run();
    rig.rounds(1, report());
    rig.pass(function);
  }

  private LoadReport report() {
    RouteSplit split = rig.route().split();
    List<RevisionLoad> revisions = new ArrayList<>();
    revisions.add(answers(split.stable(), 100 - split.percent()));
    if (split.candidate() != null) {
      revisions.add(answers(split.candidate(), split.percent()));
    }
    LoadReport load = Samples.load(1, 100, 1, 0);
    return new LoadReport(
        1,
        load.arrivals(),
        load.occupancy(),
        load.outcomes(),
        load.service(),
        load.batches(),
        pods().stream().map(this::load).toList(),
        null,
        List.of(),
        List.of(),
        true,
        revisions,
        true);
  }

  private RevisionLoad answers(String revision, int asked) {
    boolean runs =
        pods().stream()
            .filter(PodState::serving)
            .anyMatch(
                pod -> revision.equals(pod.getMetadata().getLabels().get(Names.REVISION_LABEL)));
    int count = runs ? asked : 0;
    Tally tally =
        failing.contains(revision) ? new Tally(count, count, 0, 0) : new Tally(count, 0, count, 0);
    return new RevisionLoad(revision, Map.of(RequestRecord.DEFAULT_CLASS, tally));
  }

  private PodLoad load(Pod pod) {
    String name = pod.getMetadata().getName();
    return new PodLoad(name, streaming.contains(name) ? 1 : 0, 0, PodState.draining(pod), 0, 0, 0);
  }

  private List<Pod> pods() {
    return rig.cluster.view.pods().all();
  }

  private RolloutStatus rollout() {
    return rig.status().rollout();
  }

  private String held() {
    return FunctionDeployment.revision(rig.deployment());
  }
}
