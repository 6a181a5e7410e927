package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class MisbehaviorTest {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final AtomicLong clock = new AtomicLong();
  private final List<Thumbnails> pods = new ArrayList<>();

  @AfterEach
  void stop() {
    pods.forEach(Thumbnails::close);
  }

  @Test
  void failsWhileTheSwitchIsOn() throws IOException {
    Thumbnails pod = start("SWITCHES=true");

    assertThat(status(pod, "/switches?fail=503")).isEqualTo(200);
    assertThat(status(pod, "/")).isEqualTo(503);
    assertThat(status(pod, "/switches")).isEqualTo(200);
    assertThat(status(pod, "/")).isEqualTo(200);
  }

  @Test
  void onlyTheChosenPodTakesASwitch() throws IOException {
    Thumbnails chosen = start("SWITCHES=true", "POD_NAME=a");
    Thumbnails other = start("SWITCHES=true", "POD_NAME=b");

    assertThat(status(other, "/switches?pod=a&fail=500")).isEqualTo(409);
    assertThat(status(chosen, "/switches?pod=a&fail=500")).isEqualTo(200);
    assertThat(status(other, "/")).isEqualTo(200);
    assertThat(status(chosen, "/")).isEqualTo(500);
  }

  @Test
  void aCallerCannotBreakAPodThatHasNoSwitches() throws IOException {
    Thumbnails pod = start();

    assertThat(status(pod, "/switches?fail=500")).isEqualTo(500);
    assertThat(status(pod, "/")).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"fail=200, FAIL must be from 400 to 599", "die_at=1, DIE_AT cannot be switched"})
  void aBadSwitchChangesNothing(String query, String message) throws IOException {
    Thumbnails pod = start("SWITCHES=true");
    status(pod, "/switches?fail=502");

    HttpResponse<String> refusal = call(pod, "/switches?" + query).join();

    assertThat(refusal.statusCode()).isEqualTo(400);
    assertThat(refusal.body()).contains(message);
    assertThat(status(pod, "/")).isEqualTo(502);
  }

  @Test
  void aHungRequestGoesOnOnlyAfterTheSwitchIsOff() throws IOException {
    Thumbnails pod = start("SWITCHES=true");
    status(pod, "/switches?hang");

    CompletableFuture<HttpResponse<String>> hung = call(pod, "/");
    assertThat(status(pod, "/?hang=false&wait=200ms")).isEqualTo(200);
    assertThat(hung).isNotDone();
    status(pod, "/switches?fail=500");

    assertThat(hung.join().statusCode()).isEqualTo(500);
  }

  @ParameterizedTest
  @CsvSource({"REVISION=1, 503", "SHED_STATUS=429, 429"})
  void shedsOnlyWhileItHoldsItsLimit(String variable, int expected) throws IOException {
    Thumbnails pod = start("SHED_ABOVE=2", variable);

    try (InputStream first = open(pod, "/?tokens=10000&token_time=5ms").body()) {
      assertThat(first.read()).isPositive();
      assertThat(status(pod, "/")).isEqualTo(200);
      try (InputStream second = open(pod, "/?tokens=10000&token_time=5ms").body()) {
        assertThat(second.read()).isPositive();
        assertThat(status(pod, "/")).isEqualTo(expected);
      }
    }
  }

  @Test
  void aCallerWhoWaitsForEachAnswerIsNeverShed() throws IOException {
    Thumbnails pod = start("SHED_ABOVE=1");

    assertThat(Stream.generate(() -> status(pod, "/")).limit(100)).containsOnly(200);
  }

  @Test
  void streamsItsTokensAsEvents() throws IOException {
    HttpResponse<String> response = call(start("TOKENS=2"), "/").join();

    assertThat(response.headers().firstValue("Content-Type")).contains("text/event-stream");
    assertThat(response.body()).isEqualTo("data: token 1\n\ndata: token 2\n\ndata: [DONE]\n\n");
  }

  @Test
  void sendsAnEarlyHeadWhileItStillHoldsTheRequest() throws IOException {
    Thumbnails pod = start("SHED_ABOVE=1");

    try (InputStream body = open(pod, "/?early_head&wait=2s").body()) {
      assertThat(status(pod, "/")).isEqualTo(503);
      assertThat(body).hasContent("ok");
    }
  }

  @Test
  void refusesRequestsUntilItHasLoaded() throws IOException {
    Thumbnails pod = start("WARM_UP=10s");

    clock.set(Duration.ofMillis(9999).toNanos());
    assertThat(status(pod, "/")).isEqualTo(503);
    clock.set(Duration.ofSeconds(10).toNanos());
    assertThat(status(pod, "/")).isEqualTo(200);
  }

  @Test
  void isSlowerUntilItIsWarm() throws ErrorAnswer {
    var warmUp =
        new WarmUp(new Settings(Map.of("WARM_UP", "10s", "WARM_UP_WAIT", "1s")), clock::get);

    assertThat(warmUp.extraNanos()).isEqualTo(1_000_000_000L);
    clock.set(Duration.ofSeconds(10).toNanos());
    assertThat(warmUp.extraNanos()).isZero();
  }

  @Test
  void podsTakeTurnsAtTheirDatabaseAndFailWithIt() throws IOException {
    Thumbnails database = start("WORK_SLOTS=1", "WAIT=100ms", "SWITCHES=true");
    String shared = "SHARED_DATABASE=http://127.0.0.1:" + database.port();
    List<Thumbnails> callers = List.of(start(shared), start(shared), start(shared));
    callers.forEach(pod -> status(pod, "/"));

    long start = System.nanoTime();
    callers.stream().map(pod -> call(pod, "/")).toList().forEach(CompletableFuture::join);
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(300_000_000L);

    status(database, "/switches?fail=503");
    assertThat(callers).extracting(pod -> status(pod, "/")).containsOnly(500);
  }

  @Test
  void answersAnUploadOnlyWhenItHasAllOfIt() throws IOException {
    Thumbnails pod = start();

    try (var caller = new Socket(InetAddress.getLoopbackAddress(), pod.port())) {
      String head = "POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: 2\r\n\r\n";
      caller.getOutputStream().write((head + "a").getBytes(US_ASCII));
      status(pod, "/?wait=200ms");
      assertThat(caller.getInputStream().available()).isZero();
      caller.getOutputStream().write('b');

      assertThat(new String(caller.getInputStream().readAllBytes(), US_ASCII))
          .startsWith("HTTP/1.1 200");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SHED_ABOVE=0, SHED_ABOVE must be from 1 to 2048",
    "WAIT=soon, WAIT: 'soon' is not a time",
    "SHARED_DATABASE=postgres, SHARED_DATABASE: 'postgres' is not a URL",
  })
  void doesNotStartWithABadVariable(String variable, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> start(variable))
        .withMessageContaining(message);
  }

  private Thumbnails start(String... variables) throws IOException {
    var environment = new HashMap<>(Map.of("PORT", "0", "HOST", "127.0.0.1", "WAIT", "1ms"));
    for (String variable : variables) {
      String[] pair = variable.split("=", 2);
      environment.put(pair[0], pair[1]);
    }
    var pod = new Thumbnails(environment, clock::get);
    pod.listen();
    pods.add(pod);
    return pod;
  }

  private int status(Thumbnails pod, String path) {
    return call(pod, path).join().statusCode();
  }

  private CompletableFuture<HttpResponse<String>> call(Thumbnails pod, String path) {
    return client.sendAsync(post(pod, path), BodyHandlers.ofString());
  }

  /** Returns when the head has come. */
  private HttpResponse<InputStream> open(Thumbnails pod, String path) {
    return client.sendAsync(post(pod, path), BodyHandlers.ofInputStream()).join();
  }

  private static HttpRequest post(Thumbnails pod, String path) {
    return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + pod.port() + path))
        .POST(BodyPublishers.noBody())
        .build();
  }
}
