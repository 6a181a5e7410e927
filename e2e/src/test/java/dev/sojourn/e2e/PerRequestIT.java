package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PerRequestIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void eachRequestGetsAPodAndEachPodGoesAfterItsOwnIdleTime() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "single",
                "slo: {latency: 1m}",
                "timeout: 1m",
                "scaling: {mode: PerRequest, maxReplicas: 3, keepWarm: 8s}"));
    Caller caller = function.caller();

    var calls = caller.callTogether(3, "/?wait=25s");
    function.awaitReadyPods(3);
    assertThat(caller.call("/").join().status()).as("at the maximum").isIn(429, 503);
    List<Answer> answers = calls.stream().map(CompletableFuture::join).toList();
    assertThat(answers).allMatch(Answer::succeeded).map(Answer::pod).doesNotHaveDuplicates();

    // One request at a time keeps one pod in use, and the others go.
    eventually("one pod to be left")
        .until(
            () -> {
              assertThat(caller.call("/").join().succeeded()).isTrue();
              return function.readyPods().size() == 1;
            });
    assertThat(caller.call("/").join().pod()).isIn(answers.stream().map(Answer::pod).toList());
    function.awaitReadyPods(0);
    assertThat(caller.call("/").join().succeeded()).isTrue();
  }
}
