package dev.sojourn.operator.scaling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.FunctionService;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.PodState;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.operator.reports.Round;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.PodLoad;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** A scale-down of an adopted Deployment, with the test in the part of the gateways. */
class DrainingTest {
  private static final String KEY = "shop/app";

  private final FakeCluster cluster = new FakeCluster();
  private double now;
  private ScalingLoop loop;

  @Test
  void aBusyPodStaysInTheCountUntilItIsReportedEmpty() {
    drainAllButA("b", "c");

    run(600, busy("a"), drained("b", 1), drained("c", 0));
    assertThat(replicas()).isEqualTo(2);
    assertThat(deletionCost("c")).isLessThan(deletionCost("b"));

    run(1, busy("a"), drained("b", 0));
    assertThat(replicas()).isEqualTo(1);
    assertThat(deletionCost("b")).isLessThan(deletionCost("a"));
  }

  @Test
  void aReportFromBeforeTheMarkReleasesNoPod() {
    drainAllButA("b");

    run(1, busy("a"), drained("b", 0));
    assertThat(replicas()).isEqualTo(2);

    run(1, busy("a"), drained("b", 0));
    assertThat(replicas()).isEqualTo(1);
  }

  @Test
  void aRoundThatLacksAGatewayReleasesNoPod() {
    drainAllButA("b");

    for (int i = 0; i < 30; i++) {
      round(false, busy("a"), drained("b", 0));
    }

    assertThat(replicas()).isEqualTo(2);
  }

  @Test
  void behindGatewaysThatIgnoreTheMarkAPodGoesOnceItIsEmpty() {
    drainAllButA("b");

    run(30, busy("a"), busy("b"));
    assertThat(replicas()).isEqualTo(2);

    run(1, busy("a"), idle("b"));
    assertThat(replicas()).isEqualTo(1);
  }

  @Test
  void anEndlessStreamKeepsItsPodForTheTimeoutAndAnHour() {
    drainAllButA("b");

    now += 3600;
    run(30, busy("a"), drained("b", 1));
    assertThat(replicas()).isEqualTo(2);

    run(1, busy("a"), drained("b", 1));
    assertThat(replicas()).isEqualTo(1);
  }

  @Test
  void aNewOperatorFinishesTheDrain() {
    drainAllButA("b");

    restart();
    track("maxReplicas: 1");
    run(5, busy("a"), drained("b", 1));
    assertThat(pods(PodState::serving)).containsExactly("a");

    run(1, busy("a"), drained("b", 0));
    assertThat(replicas()).isEqualTo(1);
  }

  @Test
  void aRiseTakesADrainingPodBack() {
    drainAllButA("b");

    track("minReplicas: 2, maxReplicas: 2");
    run(5, busy("a"), drained("b", 0));

    assertThat(pods(PodState::serving)).containsExactly("a", "b");
    assertThat(replicas()).isEqualTo(2);
    assertThat(deletionCost("b")).isZero();
  }

  @Test
  void aRequestWakesTheLastPodWhileItDrainsWithoutWaitingForARound() {
    start("keepWarm: 5s", "a");
    while (pods(PodState::draining).isEmpty() && now < 600) {
      run(1);
    }
    assertThat(pods(PodState::serving)).isEmpty();
    cluster.writes.clear();

    loop.wake(new GatewayReport("one", true, Map.of(KEY, Samples.load(0.1, 1, 0, 1))));

    assertThat(pods(PodState::serving)).containsExactly("a");
    assertThat(cluster.writes).hasSize(1);
  }

  @Test
  void aPodIsDeletedByNameIfItsReplicaSetWouldPreferAnUnreadyOne() {
    drainAllButA("b");
    Pod unready = cluster.view.pods().get("shop/a").orElseThrow().edit().build();
    unready.getStatus().setConditions(List.of());
    cluster.put(unready);
    cluster.writes.clear();

    run(2, busy("a"), drained("b", 0));

    assertThat(cluster.writes)
        .endsWith("delete Pod shop/b", "merge Deployment shop/app {spec={replicas=1}}");
  }

  @Test
  void podsServeAgainWhenTheCountIsGivenUp() {
    drainAllButA("b");

    track("maxReplicas: 1, recommendOnly: true");
    run(5, busy("a"), drained("b", 0));

    assertThat(pods(PodState::serving)).containsExactly("a", "b");
    assertThat(replicas()).isEqualTo(2);
  }

  private void drainAllButA(String... others) {
    for (String name : others) {
      cluster.put(Samples.appPod(name));
    }
    start("maxReplicas: 1", "a");
    run(1, busy("a"));
    assertThat(pods(PodState::draining)).containsExactly(others);
  }

  private void start(String scaling, String pod) {
    cluster.put(Samples.appPod(pod));
    Deployment deployment = Samples.deployment(Samples.function("app", 1, Samples.TEMPLATE));
    deployment.getMetadata().setOwnerReferences(List.of());
    deployment.getSpec().setReplicas(cluster.view.pods().all().size());
    cluster.put(deployment);
    restart();
    track(scaling);
  }

  private void restart() {
    var meters = new SimpleMeterRegistry();
    loop =
        new ScalingLoop(
            cluster,
            cluster.view,
            new ReplicaWriter(Runnable::run, Runnable::run, meters),
            meters,
            () -> now,
            () -> Instant.ofEpochSecond((long) now),
            key -> {});
  }

  private void track(String scaling) {
    loop.track(
        function(scaling),
        cluster.view.deployments().get(KEY).orElseThrow(),
        Optional.empty(),
        false);
  }

  private static FunctionService function(String scaling) {
    return Samples.function(
        "app", 1, "scaling: {" + scaling + "}, workloadRef: {name: app, trafficMoved: true}");
  }

  private void run(int seconds, PodLoad... loads) {
    for (int i = 0; i < seconds; i++) {
      round(true, loads);
    }
  }

  private void round(boolean complete, PodLoad... loads) {
    now++;
    int inFlight = List.of(loads).stream().mapToInt(PodLoad::inFlight).sum();
    var load = Samples.load(1, 0, inFlight, 0, loads);
    loop.step(Optional.of(new Round(now - 1, now, complete, Map.of(KEY, load))));
  }

  private int replicas() {
    return cluster.view.deployments().get(KEY).orElseThrow().getSpec().getReplicas();
  }

  private List<String> pods(Predicate<Pod> state) {
    return cluster.view.pods().all().stream()
        .filter(state)
        .map(pod -> pod.getMetadata().getName())
        .sorted()
        .toList();
  }

  private int deletionCost(String name) {
    Pod pod = cluster.view.pods().get("shop/" + name).orElseThrow();
    return Integer.parseInt(
        pod.getMetadata().getAnnotations().getOrDefault(PodState.DELETION_COST, "0"));
  }

  private static PodLoad busy(String pod) {
    return new PodLoad(pod, 1, 0, false, 0, 0, 1);
  }

  private static PodLoad idle(String pod) {
    return new PodLoad(pod, 0, 1, false, 0, 0, 0);
  }

  private static PodLoad drained(String pod, int inFlight) {
    return new PodLoad(pod, inFlight, 0, true, 0, 0, 0);
  }
}
