package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Several gateways act as one, while they come and go. */
@Isolated
class GatewayReplicasIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation sojourn = new Installation(namespace);

  @Test
  void noRequestFailsWhileGatewaysAreRemovedAddedAndRolledOut() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "steady",
                "slo: {latency: 5s}",
                "scaling: {minReplicas: 1, maxReplicas: 2, concurrency: 32}"));
    sojourn.scale("gateway", 3);
    Traffic traffic = function.caller().sustain(100).continueFor(3);

    sojourn.scale("gateway", 1);
    sojourn.scale("gateway", 3);
    sojourn.rollOut("gateway");

    assertThat(traffic.continueFor(3).finishWithoutFailure()).hasSizeGreaterThan(600);
  }

  @Test
  void threeGatewaysShareOnePodsLimitOfOne() {
    sojourn.scale("gateway", 3);
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "single",
                "slo: {latency: 20s}",
                "scaling: {minReplicas: 1, maxReplicas: 1, concurrency: 1}"));

    // Each has a connection of its own, and the Service spreads these over the gateways.
    Instant start = Instant.now();
    assertThat(function.caller().callTogether(24, "/?wait=400ms"))
        .map(CompletableFuture::join)
        .allMatch(Answer::succeeded);

    assertThat(Duration.between(start, Instant.now()))
        .as("the time for 24 requests, one after another")
        .isGreaterThanOrEqualTo(Duration.ofMillis(24 * 400));
  }
}
