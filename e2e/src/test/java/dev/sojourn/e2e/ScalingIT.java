package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.DecisionStatus;
import dev.sojourn.crds.Durations;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Replicas follow the load, from zero and back to it. */
@Isolated
class ScalingIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void moreLoadBringsMorePodsAndTheSloHolds() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "busy",
                    "slo: {latency: 1s, percentile: 95}",
                    "scaling: {maxReplicas: 8, concurrency: 2}")
                .withVariable("WAIT", "lognormal:200ms,0.5"));
    function.caller().sustain(2).continueFor(15).finishWithoutFailure();
    assertThat(function.ordered()).isBetween(1, 2);

    // Five requests are in service on average, so two pods cannot keep up.
    Traffic traffic = function.caller().sustain(25);
    eventually("more pods").until(() -> function.readyPods().size() >= 3);
    traffic.continueFor(15);
    Instant settled = Instant.now();
    traffic.continueFor(30);
    DecisionStatus decision = function.status().decision();
    List<Answer> answers = traffic.finishWithoutFailure();

    List<Answer> steady =
        answers.stream().filter(answer -> answer.sent().isAfter(settled)).toList();
    double misses = steady.stream().filter(answer -> answer.seconds() > 1).count();
    assertThat(misses / steady.size()).isLessThanOrEqualTo(0.05);
    assertThat(decision.replicas()).as(decision.reason()).isBetween(3, 7);
    assertThat(decision.requestRate()).isBetween(12.0, 40.0);
    assertThat(Durations.seconds(decision.predictedLatency())).isBetween(0.2, 1.5);
    assertThat(function.status().profile()).isNotNull();
  }

  @Test
  void anIdleFunctionReachesZeroAndARequestWakesIt() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named("sleepy", "slo: {latency: 1s}", "scaling: {keepWarm: 5s}"));
    long generation = function.resource().getMetadata().getGeneration();

    function.awaitNoPods();
    function.awaitReady();

    Answer answer = function.caller().call("/").join();
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
    assertThat(answer.pod()).startsWith("sleepy-");
    assertThat(function.resource().getMetadata().getGeneration())
        .as("the operator never writes a spec")
        .isEqualTo(generation);
  }

  @Test
  void targetModeOrdersTheLoadOverTheTargetWhileGitOpsReapplies() {
    var sample =
        SampleFunction.named(
            "fixed",
            "slo: {latency: 1s}",
            "scaling: {mode: Target, target: {metric: RequestRate, value: 20}, maxReplicas: 6}");
    DeployedFunction function = namespace.deploy(sample);

    Traffic traffic = function.caller().sustain(50);
    function.awaitReadyPods(3);
    for (int round = 0; round < 3; round++) {
      namespace.apply(sample.manifest());
      traffic.continueFor(3);
      assertThat(function.ordered()).isEqualTo(3);
    }

    traffic.finishWithoutFailure();
    assertThat(function.resource().getMetadata().getGeneration()).isOne();
  }
}
