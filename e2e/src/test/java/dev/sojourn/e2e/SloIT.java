package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.DecisionStatus;
import io.fabric8.kubernetes.api.model.Condition;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The SLO as callers feel it: it is held for streams and past a bad pod, or the cause is told. */
@Isolated
class SloIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aStreamingFunctionScalesAndHoldsItsTimeToFirstToken() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named("tokens", "slo: {latency: 1500ms}", "scaling: {maxReplicas: 8}")
                .withVariable("WAIT", "300ms")
                .withVariable("SHARED", "true")
                .withVariable("TOKENS", "20")
                .withVariable("TOKEN_TIME", "100ms"));
    function.caller().sustain(2).continueFor(10).finishWithoutFailure();

    // The first tokens take 2.1 emulated cores, and each pod has one. Every stream outlasts the
    // SLO.
    Traffic traffic = function.caller().sustain(7);
    eventually("more pods").until(() -> function.readyPods().size() >= 3);
    traffic.continueFor(20);
    Instant settled = Instant.now();
    traffic.continueFor(30);
    DecisionStatus decision = function.status().decision();
    List<Answer> steady = sentAfter(settled, traffic.finishWithoutFailure());

    assertThat(steady).allMatch(answer -> answer.seconds() > 1.5);
    assertThat(steady.stream().filter(answer -> answer.firstByteSeconds() > 1.5))
        .as("the late first tokens among %d", steady.size())
        .hasSizeLessThanOrEqualTo(steady.size() / 20);
    assertThat(decision.replicas()).as(decision.reason()).isBetween(3, 7);
    assertThat(decision.streamSlots()).isPositive();
    assertThat(namespace.kubectl("get", "service", "tokens", "-o", "yaml")).contains("streamSlots");
  }

  @Test
  void aPodThatFailsAndStaysReadyIsPassedOverAndReplaced() {
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "flaky",
                    "slo: {latency: 1s}",
                    // With room for a fourth, a scale-down might take the bad pod first.
                    "scaling: {minReplicas: 3, maxReplicas: 3, concurrency: 2}")
                .withVariable("WAIT", "100ms")
                .withVariable("SWITCHES", "true"));
    function.awaitReadyPods(3);
    Traffic traffic = function.caller().sustain(20).continueFor(5);

    Answer switched = function.caller().call("/switches?fail=503").join();
    String bad = switched.pod();
    assertThat(names(function.readyPods())).contains(bad);
    List<String> good =
        names(function.readyPods()).stream().filter(pod -> !pod.equals(bad)).toList();
    eventually("a pod in place of " + bad)
        .untilAsserted(
            () ->
                assertThat(names(function.readyPods()))
                    .doesNotContain(bad)
                    .hasSizeGreaterThanOrEqualTo(3));
    List<Answer> answers = traffic.continueFor(5).finish();

    assertThat(names(function.readyPods())).containsAll(good);
    assertThat(answers.stream().filter(answer -> !answer.succeeded()))
        .isNotEmpty()
        .allMatch(answer -> answer.pod().equals(bad));
    // Left in service, it would take more than a third. It still gets a trial now and then.
    List<Answer> later = sentAfter(switched.ended().plusSeconds(5), answers);
    assertThat(later.stream().filter(answer -> answer.pod().equals(bad)))
        .as("its share of %d requests", later.size())
        .hasSizeLessThanOrEqualTo(later.size() / 50);
    assertThat(events("flaky")).contains(bad);
  }

  @Test
  void aFunctionThatAnswers500MissesItsSloAndFiresAnAlert(@TempDir Path folder) throws IOException {
    var sojourn = new Installation(namespace);
    List<Pod> scraped =
        Stream.of("gateway", "operator").flatMap(name -> sojourn.pods(name).stream()).toList();
    var prometheus =
        new Prometheus(
            namespace,
            scraped,
            Path.of(Installation.CHART, "files/monitoring/alerts.yaml"),
            folder);
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named("broken", "slo: {latency: 1s}").withVariable("WAIT", "20ms"));
    function.caller().sustain(10).continueFor(5).finishWithoutFailure();
    function.awaitCondition("SloMet", "True");

    Instant outage = Instant.now();
    function.caller().sustain(10, "/?fail=500");
    Condition missed = function.awaitCondition("SloMet", "False");

    assertThat(Instant.parse(missed.getLastTransitionTime())).isBefore(outage.plusSeconds(30));
    assertThat(missed.getReason()).as(missed.getMessage()).isEqualTo("Errors");
    int held = function.ordered();
    String its = "namespace='" + namespace.name() + "'";
    prometheus.awaitValue(
        "ALERTS{alertname='SojournFunctionErrors', alertstate='firing', " + its + "}");
    assertThat(prometheus.awaitValue("sojourn_function_slo_met{" + its + "}")).isZero();
    assertThat(prometheus.awaitValue("sojourn_function_error_ratio{" + its + "}"))
        .isGreaterThan(0.9);
    assertThat(namespace.kubectl("get", "fn", "-o", "wide"))
        .containsSubsequence("READY", "MET", "ERRORS", "CAUSE")
        .containsPattern("broken +True .* False +(100|9[0-9.]+)% .* Errors ");
    assertThat(events("broken")).contains("SloMissed");
    assertThat(function.ordered()).as("the count is held").isEqualTo(held);
  }

  @Test
  void aQuotaThatRefusesPodsIsTheCause() {
    namespace.kubectl("create", "quota", "team", "--hard=pods=1");
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "capped", "slo: {latency: 1s}", "timeout: 5s", "scaling: {concurrency: 1}")
                .withVariable("WAIT", "200ms"));

    // Its one pod serves five a second.
    function.caller().sustain(10);
    Condition missed =
        eventually("the quota as the cause")
            .until(
                () -> function.awaitCondition("SloMet", "False"),
                condition -> condition.getReason().equals("QuotaExceeded"));

    assertThat(missed.getMessage()).contains("exceeded quota: team");
    assertThat(function.status().condition("Ready").orElseThrow().getStatus()).isEqualTo("True");
    eventually("an Event")
        .untilAsserted(() -> assertThat(events("capped")).contains("QuotaExceeded"));
  }

  private String events(String function) {
    return namespace.kubectl("events", "--for", "functionservice/" + function);
  }

  private static List<Answer> sentAfter(Instant time, List<Answer> answers) {
    return answers.stream().filter(answer -> answer.sent().isAfter(time)).toList();
  }

  private static List<String> names(List<Pod> pods) {
    return pods.stream().map(pod -> pod.getMetadata().getName()).toList();
  }
}
