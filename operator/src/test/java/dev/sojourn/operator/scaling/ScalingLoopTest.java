package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScalingLoopTest {
  private static final String KEY = "shop/app";
  private static final String TARGET =
      "scaling: {mode: Target, target: {metric: RequestRate, value: 10}, keepWarm: 20s}, ";

  private final FakeCluster cluster = new FakeCluster();
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final List<String> published = new ArrayList<>();
  private double now;
  private final ScalingLoop loop =
      new ScalingLoop(
          cluster,
          cluster.view,
          new ReplicaWriter(Runnable::run, Runnable::run, meters),
          meters,
          () -> now,
          () -> Instant.ofEpochSecond((long) now),
          published::add);

  private FunctionService function = Samples.function("app", 1, TARGET + Samples.TEMPLATE);

  private ScalingStatus start(int replicas) {
    Deployment deployment = Samples.deployment(function);
    deployment.getSpec().setReplicas(replicas);
    return loop.track(function, cluster.put(deployment), Optional.empty(), false);
  }

  private void run(int seconds, boolean complete, LoadReport load) {
    for (int i = 0; i < seconds; i++) {
      now++;
      loop.step(
          Optional.of(
              new Round(now - 1, now, complete, load.active() ? Map.of(KEY, load) : Map.of())));
    }
  }

  private int replicas() {
    return cluster.view.deployments().get(KEY).orElseThrow().getSpec().getReplicas();
  }

  private List<String> draining() {
    return cluster.view.pods().all().stream()
        .filter(PodState::draining)
        .map(pod -> pod.getMetadata().getName())
        .toList();
  }

  private void readyPods(String... names) {
    for (String name : names) {
      cluster.put(Samples.appPod(name));
    }
  }

  @Test
  void followsTheLoadToZeroAndThenWritesNothing() {
    start(1);
    readyPods("a", "b", "c", "d");
    run(120, true, Samples.load(1, 38, 2, 0));
    assertThat(replicas()).isEqualTo(4);

    run(300, true, LoadReport.idle(1));
    assertThat(replicas()).isZero();

    cluster.writes.clear();
    published.clear();
    run(300, true, LoadReport.idle(1));
    assertThat(cluster.writes).isEmpty();
    assertThat(published).isEmpty();
  }

  @Test
  void aRequestAtZeroOrdersAPodWithoutWaitingForARound() {
    start(0);

    loop.wake(new GatewayReport("a", true, Map.of(KEY, Samples.load(0.1, 1, 0, 1))));
    assertThat(replicas()).isEqualTo(1);

    run(1, true, LoadReport.idle(1));
    assertThat(replicas()).as("after a round that began before the request").isEqualTo(1);
  }

  @Test
  void missingReportsHoldTheCount() {
    start(5);
    for (; now < 600; now += 2) {
      loop.step(Optional.empty());
    }
    run(600, false, LoadReport.idle(1));

    assertThat(replicas()).isEqualTo(5);
  }

  @Test
  void idlePodsAreMarkedToGoBeforeTheCountFalls() {
    function = Samples.function("app", 1, "scaling: {maxReplicas: 1}, " + Samples.TEMPLATE);
    start(3);
    readyPods("a", "b", "c");

    run(
        1,
        true,
        Samples.load(
            1,
            0,
            1,
            0,
            new PodLoad("a", 0, 5, false, 0, 0, 0),
            new PodLoad("b", 1, 0, false, 0, 0, 0),
            new PodLoad("c", 0, 9, false, 0, 0, 0)));

    assertThat(draining()).containsExactlyInAnyOrder("a", "c");
    assertThat(replicas()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"a long request, 1", "a stream, 0"})
  void aPodWithABriefRequestGoesBeforeOneWith(String what, double busySeconds) {
    function = Samples.function("app", 1, "scaling: {maxReplicas: 1}, " + Samples.TEMPLATE);
    start(2);
    readyPods("a", "b");
    var brief = new PodLoad("a", 1, 0, false, 3, 0.01, 0.01);
    var lasting = new PodLoad("b", 1, 0, false, 0, 0, busySeconds);

    run(1, true, Samples.load(1, 4, 2, 0, brief, lasting));

    assertThat(draining()).as(what).containsExactly("a");
  }

  @Test
  void aPausedFunctionsReasonFollowsTheWishLongAfterTheLastRequest() {
    function =
        Samples.function("app", 1, "scaling: {paused: true, keepWarm: 5m}, " + Samples.TEMPLATE);
    start(2);
    readyPods("a", "b");
    run(1, true, Samples.load(1, 1, 1, 0));

    run(400, true, LoadReport.idle(1));

    assertThat(start(2).decision().reason()).startsWith("Paused; otherwise 0.");
  }

  @Test
  void steadyLoadRenewsStatusOnlyEveryFewSeconds() {
    start(1);
    readyPods("a");

    run(60, true, Samples.load(1, 5, 1, 0));

    assertThat(published).hasSizeBetween(10, 14);
  }

  @Test
  void aForgottenFunctionLeavesNoMetrics() {
    start(1);
    assertThat(meters.find("sojourn.function.desired.replicas").gauges()).hasSize(1);

    loop.forget(KEY);

    assertThat(meters.getMeters()).noneMatch(meter -> meter.getId().getTag("function") != null);
  }

  @ParameterizedTest
  @CsvSource({"paused, 2", "recommendOnly, 4"})
  void aRestrainedFunctionIsDecidedButNotScaled(String field, int shown) {
    function =
        Samples.function(
            "app", 1, TARGET.replace("keepWarm", field + ": true, keepWarm") + Samples.TEMPLATE);
    start(2);
    readyPods("a", "b");

    run(120, true, Samples.load(1, 38, 2, 0));

    assertThat(cluster.writes).isEmpty();
    assertThat(start(2).decision().replicas()).isEqualTo(shown);
  }

  @Test
  void perRequestOrdersAPodForEachWaitingRequestAtOnceUpToTheMaximum() {
    function =
        Samples.function(
            "app", 1, "scaling: {mode: PerRequest, maxReplicas: 5}, " + Samples.TEMPLATE);
    start(1);
    readyPods("a");
    var busy = new PodLoad("a", 1, 0, false, 0, 0, 0);

    loop.wake(new GatewayReport("one", true, Map.of(KEY, Samples.load(0.1, 2, 1, 2, busy))));
    assertThat(replicas()).isEqualTo(3);
    loop.wake(new GatewayReport("two", true, Map.of(KEY, Samples.load(0.1, 1, 0, 1, busy))));
    assertThat(replicas()).isEqualTo(4);
    loop.wake(new GatewayReport("two", true, Map.of(KEY, Samples.load(0.1, 8, 0, 9, busy))));
    assertThat(replicas()).isEqualTo(5);
  }

  @Test
  void perRequestRemovesThePodThatHasBeenIdleLongestThoughReportsHaveStopped() {
    function =
        Samples.function(
            "app", 1, "scaling: {mode: PerRequest, keepWarm: 20s}, " + Samples.TEMPLATE);
    start(2);
    readyPods("a", "b");

    run(
        1,
        true,
        Samples.load(
            1,
            1,
            0,
            0,
            new PodLoad("a", 0, 0, false, 0, 0, 0),
            new PodLoad("b", 0, 10, false, 0, 0, 0)));
    run(10, true, LoadReport.idle(1));

    assertThat(draining()).containsExactly("b");
  }

  @Test
  void roundsWithoutTheFunctionsGatewayAreNotAveragedInAsNoLoad() {
    function = Samples.function("app", 1, TARGET.replace("20s", "10m") + Samples.TEMPLATE);
    start(4);
    readyPods("a", "b", "c", "d");
    run(120, true, Samples.load(1, 38, 2, 0));
    cluster.writes.clear();

    run(30, false, LoadReport.idle(1));
    run(20, true, Samples.load(1, 38, 2, 0));

    assertThat(cluster.writes).isEmpty();
  }
}
