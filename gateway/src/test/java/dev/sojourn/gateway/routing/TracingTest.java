package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.gateway.telemetry.TelemetrySettings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

class TracingTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  private static final String CALLER = "00f067aa0ba902b7";
  private static final String SAMPLED = "00-" + TRACE + "-" + CALLER + "-01";

  /** Hosts the stand-ins for a collector. */
  @AutoClose final Rig servers = new Rig();

  private static Rig tracingTo(int port, double ratio) {
    return new Rig(
        new TelemetrySettings(false, URI.create("http://127.0.0.1:" + port + "/v1/traces"), ratio),
        OutputStream.nullOutputStream());
  }

  private static PodEndpoint echo(Rig rig) {
    return rig.pod(
        "a", request -> request.response().end(String.valueOf(request.getHeader("traceparent"))));
  }

  private static String seenByPod(Rig rig, String traceparent) {
    return Rig.send(Rig.request(rig.port, "/").header("traceparent", traceparent)).join().body();
  }

  @Test
  void onlyASampledRequestGetsANewParent() throws Exception {
    var exports = new AtomicInteger();
    PodEndpoint collector =
        servers.pod(
            "collector",
            request ->
                request
                    .body()
                    .onSuccess(
                        body -> {
                          exports.addAndGet(body.toString().contains(Rig.FUNCTION) ? 1 : 0);
                          request.response().end();
                        }));
    try (Rig rig = tracingTo(collector.address().getPort(), 0)) {
      rig.serve("", echo(rig));
      String unsampled = "00-" + TRACE + "-" + CALLER + "-00";

      assertThat(rig.get("/").join().body()).isEqualTo("null");
      assertThat(seenByPod(rig, unsampled)).isEqualTo(unsampled);
      assertThat(seenByPod(rig, "nonsense")).isEqualTo("nonsense");
      assertThat(seenByPod(rig, SAMPLED))
          .matches("00-" + TRACE + "-[0-9a-f]{16}-01")
          .doesNotContain(CALLER);
      await().until(() -> exports.get() > 0);
    }
  }

  @Test
  void aCollectorThatIsDownHarmsNoRequest() throws Exception {
    try (Rig rig = tracingTo(servers.deadPod("collector").address().getPort(), 1)) {
      rig.serve("", echo(rig));

      assertThat(rig.get("/").join().body()).startsWith("00-");
      await().until(() -> rig.count("telemetry.dropped", "signal", "traces") == 2);
      assertThat(rig.get("/").join().statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aCollectorThatNeverAnswersHarmsNoRequest() throws Exception {
    try (Rig rig = tracingTo(servers.pod("collector", request -> {}).address().getPort(), 1)) {
      rig.serve("", echo(rig));

      Rig.sendPipelined(rig.port, 3000);

      rig.awaitRequests("default", "served", 3000);
      await().until(() -> rig.count("telemetry.dropped", "signal", "traces") > 0);
    }
  }

  /** {@code .ci/extended} builds the collector from src/test/collector. */
  @Test
  @EnabledIfEnvironmentVariable(named = "SOJOURN_COLLECTOR", matches = ".+")
  void aRealCollectorGetsEveryStageWithinTheCallersTrace(@TempDir Path folder) throws Exception {
    int port = startCollector(folder);
    var parents = new ConcurrentLinkedQueue<String>();
    try (Rig rig = tracingTo(port, 0)) {
      rig.serve("'concurrency':1,'sloSeconds':2,'batching':{'protocol':'V1','maxBatchSize':1}");
      var predict =
          Rig.request(rig.port, "/v1/models/m:predict")
              .header("traceparent", SAMPLED)
              .POST(BodyPublishers.ofString("{\"instances\":[1]}"));
      var responses = List.of(Rig.send(predict), Rig.send(predict));
      rig.awaitLoad(load -> load.occupancy().waiting() == 2);
      PodEndpoint model =
          rig.pod(
              "a",
              request ->
                  request
                      .body()
                      .onSuccess(
                          body -> {
                            parents.add(request.getHeader("traceparent").split("-", -1)[2]);
                            request
                                .response()
                                .putHeader("content-type", "application/json")
                                .end(body.toString().replace("instances", "predictions"));
                          }));
      rig.setPods(model);
      assertThat(responses).allMatch(response -> response.join().statusCode() == 200);
      // A request waits for company only once the gateway has seen how long batches take.
      rig.serve("'sloSeconds':2,'batching':{'protocol':'V1','maxBatchSize':8}", model);
      await()
          .until(
              () -> {
                IntStream.range(0, 3)
                    .mapToObj(i -> Rig.send(predict))
                    .toList()
                    .forEach(CompletableFuture::join);
                return spans(folder).stream()
                    .anyMatch(span -> span.get("name").asText().equals("batch"));
              });
    }

    await()
        .until(
            () ->
                spans(folder).stream()
                        .filter(span -> span.get("name").asText().equals("pod"))
                        .count()
                    == spans(folder).stream()
                        .filter(span -> span.get("name").asText().equals(Rig.FUNCTION))
                        .count());
    List<JsonNode> spans = spans(folder);
    assertThat(spans).allMatch(span -> span.get("traceId").asText().equals(TRACE));
    assertThat(spans)
        .map(span -> span.get("name").asText())
        .containsOnly(Rig.FUNCTION, "batch", "cold start", "queue", "pod");
    Map<String, JsonNode> requests =
        spans.stream()
            .filter(span -> span.get("parentSpanId").asText().equals(CALLER))
            .collect(Collectors.toMap(span -> span.get("spanId").asText(), span -> span));
    assertThat(requests).containsKey(parents.peek());
    assertThat(spans)
        .filteredOn(span -> !requests.containsValue(span))
        .allSatisfy(
            stage -> {
              JsonNode request = requireNonNull(requests.get(stage.get("parentSpanId").asText()));
              assertThat(stage.get("startTimeUnixNano").asLong())
                  .isGreaterThanOrEqualTo(request.get("startTimeUnixNano").asLong());
              assertThat(stage.get("endTimeUnixNano").asLong())
                  .isLessThanOrEqualTo(request.get("endTimeUnixNano").asLong());
            });
  }

  private int startCollector(Path folder) throws IOException {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Files.writeString(
        folder.resolve("config.yaml"),
        """
        receivers: {otlp: {protocols: {http: {endpoint: "127.0.0.1:%d"}}}}
        exporters: {file: {path: spans.json, flush_interval: 10ms}}
        service:
          telemetry: {metrics: {level: none}}
          pipelines: {traces: {receivers: [otlp], exporters: [file]}}
        """
            .formatted(port));
    Path log = folder.resolve("log");
    Process collector =
        new ProcessBuilder(System.getenv("SOJOURN_COLLECTOR"), "--config=config.yaml")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    servers.closing(() -> collector.destroyForcibly().waitFor());
    await()
        .until(() -> !collector.isAlive() || Files.readString(log).contains("Everything is ready"));
    assertThat(collector.isAlive()).as(Files.readString(log)).isTrue();
    return port;
  }

  /** Those of the lines that have been written in full. */
  private static List<JsonNode> spans(Path folder) throws IOException {
    String written = Files.readString(folder.resolve("spans.json"));
    var spans = new ArrayList<JsonNode>();
    for (String line : written.substring(0, written.lastIndexOf('\n') + 1).lines().toList()) {
      new ObjectMapper()
          .readTree(line)
          .findValues("spans")
          .forEach(list -> list.forEach(spans::add));
    }
    return spans;
  }
}
