package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.CpuStatus;
import dev.sojourn.crds.Durations;
import io.fabric8.kubernetes.api.model.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class CpuAdviceIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aLimitThatThrottlesEachRequestPastTheSloIsBlamed() {
    namespace.apply(
        """
        apiVersion: v1
        kind: LimitRange
        metadata: {name: frugal}
        spec: {limits: [{type: Container, default: {cpu: 200m}}]}
        """);
    // 80 ms of CPU at 20 ms a period takes over 300 ms.
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "throttled",
                    "slo: {latency: 250ms}",
                    "scaling: {minReplicas: 1, maxReplicas: 1, concurrency: 1}")
                .withVariable("CPU", "80ms"));
    function.caller().sustain(1.5);
    function.awaitCondition("CpuLimitSufficient", "False");

    CpuStatus advice = function.status().cpu();
    assertThat(Durations.seconds(advice.timePerRequest())).isBetween(0.06, 0.14);
    assertThat(new Quantity(advice.recommendedLimit())).isGreaterThan(new Quantity("200m"));
  }
}
