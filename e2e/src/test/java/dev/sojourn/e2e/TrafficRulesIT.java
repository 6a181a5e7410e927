package dev.sojourn.e2e;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Batching, rate limits and zone affinity, each from the resource to the answer. */
class TrafficRulesIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void theSampleModelAnswersABurstInFewCalls() throws IOException {
    // At two seconds a call, forty calls to one pod would outlast the timeout.
    namespace.apply(
        Files.readString(Path.of("../examples/digits.yaml"))
            .replace("value: 40ms", "value: 2s")
            .replace("latency: 500ms", "latency: 10s")
            .replace("maxReplicas: 8", "maxReplicas: 1"));
    DeployedFunction function = new DeployedFunction(namespace, "digits");
    function.awaitReady();
    String path = "/v1/models/digits:predict";
    String seven = Files.readString(Path.of("../examples/digits-request.json"));
    function.publish(path, seven);

    var answers = Stream.generate(() -> function.caller().call(path, seven)).limit(40).toList();

    assertThat(answers)
        .map(answer -> answer.join().body())
        .allMatch(body -> body.matches("\\{\"predictions\":\\[\\{\"digit\":7,[^}]*}]}"));
  }

  @Test
  void oneRateLimitHoldsOverAllGateways() {
    Instant start = Instant.now();
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                "limited", "slo: {latency: 5s}", "rateLimits: [{rate: 0.01, burst: 20}]"));

    List<Integer> statuses =
        function.caller().callTogether(60, "/").stream()
            .map(answer -> answer.join().status())
            .toList();

    long refilled = Duration.between(start, Instant.now()).toSeconds() / 100;
    assertThat(statuses).containsOnly(200, 429);
    assertThat(statuses.stream().filter(status -> status == 200).count())
        .isBetween(15L, 19 + refilled);
  }

  @Test
  void requestsStayInTheirZoneAndTheGuardReports() {
    String spread =
        "[{maxSkew: 1, topologyKey: %s, whenUnsatisfiable: DoNotSchedule, labelSelector: {matchLabels: {%s: zoned}}}]"
            .formatted(Names.ZONE_LABEL, Names.FUNCTION_LABEL);
    namespace.apply(
        SampleFunction.named(
                "zoned",
                "slo: {latency: 5s}",
                "zoneAffinity: true",
                "scaling: {minReplicas: 2, maxReplicas: 2, concurrency: 4}")
            .manifest()
            .replace(
                "      containers:",
                "      topologySpreadConstraints: " + spread + "\n      containers:"));
    DeployedFunction function = new DeployedFunction(namespace, "zoned");
    function.awaitReadyPods(2);
    function.awaitReady();
    function.publish();
    Map<String, String> zones =
        function.readyPods().stream()
            .collect(
                toMap(
                    pod -> pod.getMetadata().getName(),
                    pod -> pod.getMetadata().getLabels().get(Names.ZONE_LABEL)));
    assertThat(zones.values()).doesNotHaveDuplicates();

    Traffic traffic = function.caller().sustain(10);
    assertThat(function.awaitCondition("SpillOverFragile", "False").getMessage())
        .contains("reserve");
    traffic.finishWithoutFailure();

    // Without affinity, idle pods take turns.
    try (Caller oneConnection = function.caller().another()) {
      assertThat(Stream.generate(() -> oneConnection.call("/").join().pod()).limit(10).distinct())
          .hasSize(1);
    }
    assertThat(function.caller().callTogether(16, "/?wait=1s"))
        .map(CompletableFuture::join)
        .map(Answer::pod)
        .containsAll(zones.keySet());
  }
}
