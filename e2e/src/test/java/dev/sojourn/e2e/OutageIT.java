package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** Requests are served while the control plane is away. */
@Isolated
class OutageIT {
  private static final SampleFunction STEADY =
      SampleFunction.named(
          "steady",
          "slo: {latency: 5s}",
          "scaling: {mode: Target, target: {metric: RequestRate, value: 14}, concurrency: 16}");

  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation sojourn = new Installation(namespace);

  @Test
  void aFunctionAtZeroWakesAfterTheGatewaysAndTheOperatorRestart() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "sleepy", "slo: {latency: 1s}", "timeout: 90s", "scaling: {keepWarm: 5s}"));
    function.awaitNoPods();

    sojourn.rollOut("gateway");
    sojourn.replace("operator", sojourn.pods("operator"));
    assertThat(function.pods()).isEmpty();

    Answer answer = function.caller().call("/").join();
    assertThat(answer.status()).as(answer.body()).isEqualTo(200);
  }

  @Test
  void withoutTheOperatorAReplacedPodGetsTraffic() {
    DeployedFunction function = namespace.deploy(STEADY);
    Traffic traffic = function.caller().sustain(20);
    function.awaitReadyPods(2);
    sojourn.scale("operator", 0);
    Pod victim = function.readyPods().get(0);
    List<String> before = function.pods().stream().map(pod -> pod.getMetadata().getName()).toList();

    namespace.client().resource(victim).delete();
    function.awaitReadyPods(2);

    assertThat(traffic.continueFor(5).finishWithoutFailure())
        .anyMatch(answer -> !before.contains(answer.pod()));
  }

  @Test
  void aGatewayReplacedWithoutTheOperatorServesUntilItIsBack() {
    DeployedFunction function = namespace.deploy(STEADY);
    Traffic traffic = function.caller().sustain(20);
    function.awaitReadyPods(2);
    sojourn.scale("operator", 0);

    // Nobody takes it out of the function's EndpointSlice, so it must not stop.
    Pod leaving = sojourn.pods("gateway").get(0);
    namespace.client().resource(leaving).delete();
    traffic.continueFor(25);
    assertThat(namespace.client().resource(leaving).get()).isNotNull();

    sojourn.scale("operator", 1);
    eventually("the old gateway to stop")
        .until(() -> namespace.client().resource(leaving).get() == null);
    traffic.continueFor(3).finishWithoutFailure();
  }

  @Test
  void thirtySecondsWithoutTheApiServerCostNoRequestAndNoPod() {
    DeployedFunction function = namespace.deploy(STEADY);
    Traffic traffic = function.caller().sustain(20);
    function.awaitReadyPods(2);
    List<String> before = function.pods().stream().map(pod -> pod.getMetadata().getName()).toList();

    sojourn.interruptApiServer(30);

    traffic.continueFor(15).finishWithoutFailure();
    assertThat(function.readyPods()).map(pod -> pod.getMetadata().getName()).containsAll(before);
  }
}
