package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PausedIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aPausedFunctionKeepsItsCountUnderLoadAndWhenIdleUntilItIsResumed() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "held",
                "slo: {latency: 5s}",
                "scaling: {paused: true, keepWarm: 2s, maxReplicas: 3, mode: Target, target: {metric: RequestRate, value: 2}}"));
    assertThat(function.awaitCondition("ScalingActive", "False").getReason()).isEqualTo("Paused");
    long generation = function.deployment().getMetadata().getGeneration();

    Traffic traffic = function.caller().sustain(20);
    awaitWish(function, 3);
    traffic.finishWithoutFailure();
    awaitWish(function, 0);

    assertThat(function.ordered()).isOne();
    assertThat(function.deployment().getMetadata().getGeneration())
        .as("the count was never written")
        .isEqualTo(generation);

    function.change("scaling: {paused: false}");
    eventually("an order of no pods").until(() -> function.ordered() == 0);
  }

  private static void awaitWish(DeployedFunction function, int replicas) {
    eventually("a wish for " + replicas + " pods")
        .until(
            () -> function.status().decision(),
            decision ->
                decision != null && decision.reason().startsWith("Paused; otherwise " + replicas));
  }
}
