package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No request is lost when a function's pods go. */
class DrainingIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aChangedTemplateRollsOutUnderLoadWithoutAFailure() {
    var sample =
        SampleFunction.named(
                "rolling",
                "slo: {latency: 2s}",
                "scaling: {minReplicas: 2, maxReplicas: 4, concurrency: 4}")
            .withVariable("WAIT", "50ms")
            .withVariable("START_DELAY", "5s");
    DeployedFunction function = namespace.deploy(sample.withVariable("REVISION", "old"));
    function.awaitReadyPods(2);
    Set<String> old = names(function.pods());
    Traffic traffic = function.caller().sustain(50).continueFor(3);

    namespace.apply(sample.withVariable("REVISION", "new").manifest());
    eventually("the old pods to go")
        .until(
            () -> {
              assertThat(function.readyPods()).as("ready pods").hasSizeGreaterThanOrEqualTo(2);
              return names(function.pods()).stream().noneMatch(old::contains);
            });
    function.awaitReady();

    List<Answer> answers = traffic.continueFor(2).finishWithoutFailure();
    assertThat(answers.get(0).revision()).isEqualTo("old");
    assertThat(answers.get(answers.size() - 1).revision()).isEqualTo("new");
  }

  @Test
  void idlePodsGoFirstAndTheLongRequestFinishes() {
    DeployedFunction function = deployWithThreePods();
    CompletableFuture<Answer> slow = function.caller().call("/?wait=30s");
    function.caller().sustain(5).continueFor(3).finishWithoutFailure();

    function.change("scaling: {minReplicas: 1, maxReplicas: 1}");
    function.awaitReadyPods(1);

    assertThat(slow).isNotDone();
    Set<String> kept = names(function.readyPods());
    assertThat(slow.join().status()).isEqualTo(200);
    assertThat(kept).containsExactly(slow.join().pod());
  }

  @Test
  void aSecondWaveAvoidsThePodsThatDrainTheFirst() {
    DeployedFunction function = deployWithThreePods();
    List<CompletableFuture<Answer>> first = function.caller().callTogether(20, "/?wait=20s");
    function.caller().sustain(5).continueFor(2).finishWithoutFailure();

    function.change("scaling: {minReplicas: 1, maxReplicas: 1}");
    function.awaitReadyPods(1);
    // The gateways learn of a deletion from their own watch, a moment after this test does.
    function.caller().sustain(5).continueFor(2).finishWithoutFailure();
    assertThat(function.pods()).as("busy pods stay to drain").hasSize(3);
    Set<String> kept = names(function.readyPods());
    List<CompletableFuture<Answer>> second = function.caller().callTogether(20, "/?wait=1s");

    assertThat(first).map(CompletableFuture::join).allMatch(Answer::succeeded);
    assertThat(second)
        .map(CompletableFuture::join)
        .allMatch(answer -> answer.succeeded() && kept.contains(answer.pod()));
  }

  @Test
  void aLongRequestOutlastsAScaleDownAndARollout() {
    var sample =
        SampleFunction.named(
                "lasting",
                "slo: {latency: 50s}",
                "timeout: 60s",
                "rollout: {strategy: Immediate}",
                "scaling: {minReplicas: 2, maxReplicas: 2, concurrency: 2}")
            .withoutStopHook();
    DeployedFunction function =
        namespace.deploy(
            "lasting", sample.withVariable("REVISION", "old").manifestWithShortGrace());
    function.awaitReadyPods(2);
    // The limit of two leaves no room for three at one pod.
    List<CompletableFuture<Answer>> slow = function.caller().callTogether(3, "/?wait=25s");
    function.caller().sustain(5).continueFor(2).finishWithoutFailure();

    function.change("scaling: {minReplicas: 1, maxReplicas: 1}");
    function.awaitReadyPods(1);
    namespace.apply(
        sample
            .withVariable("REVISION", "new")
            .manifestWithShortGrace()
            .replace("Replicas: 2", "Replicas: 1"));

    assertThat(slow)
        .map(CompletableFuture::join)
        .allMatch(answer -> answer.succeeded() && answer.revision().equals("old"));
    function.awaitRolledOut("new");
  }

  /** The first release made the pod sleep for the timeout, far longer than this test waits. */
  @Test
  void aNewTimeoutReplacesNoPodAndAnIdlePodDoesNotWaitItOut() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "prompt",
                    "slo: {latency: 2s}",
                    "timeout: 10m",
                    "scaling: {minReplicas: 1, maxReplicas: 1, keepWarm: 1s}")
                .withoutStopHook());
    Deployment before = function.deployment();

    function.change("timeout: 20m");
    function.awaitReady();
    assertThat(function.deployment().getSpec()).isEqualTo(before.getSpec());
    assertThat(function.status().rollout().candidate()).isNull();

    function.change("scaling: {minReplicas: 0}");
    function.awaitReadyPods(0);
    long start = System.nanoTime();
    function.awaitNoPods();
    System.out.printf(
        "An idle pod was gone %.1f s after its mark%n", (System.nanoTime() - start) / 1e9);
  }

  private DeployedFunction deployWithThreePods() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "draining",
                    "slo: {latency: 44s}",
                    "timeout: 45s",
                    "scaling: {minReplicas: 3, maxReplicas: 3, concurrency: 40}")
                .withoutStopHook());
    function.awaitReadyPods(3);
    return function;
  }

  private static Set<String> names(List<Pod> pods) {
    return pods.stream().map(pod -> pod.getMetadata().getName()).collect(toSet());
  }
}
