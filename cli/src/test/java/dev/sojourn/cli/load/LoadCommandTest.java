package dev.sojourn.cli.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.cli.Invocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadCommandTest {
  /** It serves one request at a time. */
  private HttpServer server;

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void aSlowServerNeitherSlowsTheLoadNorHidesItsQueue() throws IOException {
    List<Object> served = new CopyOnWriteArrayList<>();
    String url =
        serve(
            exchange -> {
              LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
              served.add(exchange);
              exchange.sendResponseHeaders(204, -1);
              exchange.close();
            });

    JsonNode result =
        Invocation.of("load", url, "--rate=250", "--duration=200ms", "--slo=10ms", "-o=json")
            .json();

    // About 50 requests of 20 ms each, all due within 0.2 s. A closed loop would send 10.
    assertThat(result.get("requests").asInt()).isEqualTo(served.size()).isBetween(35, 70);
    assertThat(result.get("errors").asInt()).isZero();
    assertThat(result.get("p99").asDouble()).isGreaterThan(0.5);
    assertThat(result.get("missRatio").asDouble()).isEqualTo(1);
  }

  @Test
  void replaysATraceWithItsBodyAndHeader(@TempDir Path folder) throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    String url =
        serve(
            exchange -> {
              seen.add(
                  exchange.getRequestMethod()
                      + " "
                      + exchange.getRequestHeaders().getFirst("X-Key")
                      + " "
                      + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
              exchange.sendResponseHeaders(seen.size() == 1 ? 503 : 204, -1);
              exchange.close();
            });
    Path trace = Files.writeString(folder.resolve("trace.csv"), "seconds,rps\n0,0\n60,5\n");
    Path report = folder.resolve("load.html");

    JsonNode result =
        Invocation.of(
                "load",
                url,
                "--trace=" + trace,
                "--duration=300ms",
                "--peak=50",
                "-H",
                "X-Key: k",
                "-d",
                "é",
                "--report=" + report,
                "-o=json")
            .json();

    assertThat(seen).hasSize(result.get("requests").asInt()).containsOnly("POST k é");
    assertThat(result.get("errorsByCause").toString()).isEqualTo("{\"HTTP 503\":1}");
    assertThat(report).content().contains("<svg", "1 HTTP 503");
  }

  @Test
  void timeOutsAreErrorsAndStayInThePercentiles() throws IOException {
    Invocation load =
        Invocation.of(
            "load",
            serve(exchange -> {}),
            "--rate=50",
            "--duration=200ms",
            "--timeout=300ms",
            "-o=json");

    assertThat(load.exitCode()).isEqualTo(1);
    assertThat(load.err()).contains("failed: ", "timeout");
    assertThat(printed(load).get("p50").asDouble()).isGreaterThan(0.29);
  }

  @Test
  void theFirstByteIsOfTheBodyAndEndsAStreamsLatency() throws IOException {
    String url =
        serve(
            exchange -> {
              exchange.getResponseHeaders().set("Content-Type", "text/event-stream");
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().flush();
              LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
              exchange.getResponseBody().write("data: a\n\n".getBytes(UTF_8));
              exchange.getResponseBody().flush();
            });
    String endless = url + " --rate=10 --duration=300ms --timeout=2s --slo=1.9s -o=json";

    JsonNode auto = printed(load(endless));
    JsonNode lastByte = printed(load(endless + " --until=LastByte"));

    assertThat(auto.get("firstByteP50").asDouble()).isGreaterThan(0.09);
    assertThat(auto.get("firstByteP95").asDouble()).isLessThan(auto.get("p50").asDouble());
    assertThat(auto.get("missRatio").asDouble(-1)).isZero();
    assertThat(lastByte.get("missRatio").asDouble()).isEqualTo(1);
  }

  @Test
  void sharesTheLoadByWeightAndChecksOneSloOrEachUrlsOwn(@TempDir Path folder) throws IOException {
    String url =
        serve(
            exchange -> {
              exchange.sendResponseHeaders(
                  exchange.getRequestURI().getPath().equals("/bad") ? 500 : 204, -1);
              exchange.close();
            });
    String both = url + "/good " + url + "/bad --weights=9,1 --rate=1000 --duration=300ms --check";
    Path report = folder.resolve("load.html");

    JsonNode together = load(both + " --slo=20s@80 -o=json --report=" + report).json();
    Invocation each = load(both + " --slo=20s@80 --slo=20s@80");

    assertThat(together.get("missRatio").asDouble()).isBetween(0.06, 0.14);
    assertThat(together.at("/urls/0/errors").asInt(-1)).isZero();
    assertThat(together.at("/urls/1/url").asText()).isEqualTo(url + "/bad");
    assertThat(together.at("/urls/1/requests")).isEqualTo(together.get("errors"));
    assertThat(report).content().contains("Time to first byte", "Each URL");
    assertThat(each.exitCode()).isEqualTo(1);
    assertThat(each.out()).contains("First byte p95", url + "/good");
    assertThat(each.err()).contains("/bad was missed: 100%", "20% may").doesNotContain("/good");
    assertThat(load(both + " --slo=20s@99").exitCode()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "--rate=NaN, is not a number",
    "--rate=1e9, at most 20000",
    "--seed=1, either --rate or --trace",
    "--header=nonsense, is not a header",
    "--timeout=5, is not a duration",
    "--check, needs an --slo",
    "--check --slo=30s, longer than the SLO",
    "--slo=1s --slo=2s, once for each URL",
    "'--weights=1,2', one number for each URL",
    "--weights=0, must be above 0",
    "--weights=NaN, is not a number",
    "--until=soon, is not one of Auto"
  })
  void refusesBadInput(String flags, String message) throws IOException {
    assertThat(load(serve(exchange -> {}) + " " + flags).refusal()).contains(message);
  }

  private static Invocation load(String arguments) {
    return Invocation.of(("load " + arguments).split(" "));
  }

  private static JsonNode printed(Invocation load) {
    return new Invocation(0, load.out(), "").json();
  }

  private String serve(HttpHandler handler) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 200);
    server.createContext("/", handler);
    server.start();
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }
}
