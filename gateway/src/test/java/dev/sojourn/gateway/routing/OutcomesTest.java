package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.reports.Outcomes;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the metrics and the load reports say of each way in which a request can end. */
class OutcomesTest {
  /** No request of these tests is late. */
  private static final String LOOSE = "'sloSeconds':60";

  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  @ParameterizedTest
  @CsvSource({"200,served,0", "302,served,0", "404,caller_error,0", "500,failed,1", "503,shed,1"})
  void aPodsStatusDecidesTheOutcome(int status, String outcome, int misses) {
    rig.serve(LOOSE, rig.pod("a", request -> request.response().setStatusCode(status).end("x")));

    assertThat(rig.get("/").join().statusCode()).isEqualTo(status);

    rig.awaitRequests("default", outcome, 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isEqualTo(misses);
    assertThat(rig.count("responses", "code", status / 100 + "xx")).isOne();
    assertThat(rig.count("slo.requests", "outcome", "missed")).isEqualTo(misses);
    assertThat(rig.timed("latency")).isOne();
    assertThat(rig.timed("first.byte") + rig.timed("class.latency")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"RateLimit,caller_error", "X-RateLimit-Remaining,caller_error", "Retry-After,shed"})
  void a429UnderLoadIsSheddingUnlessItNamesARateLimit(String header, String outcome)
      throws InterruptedException {
    rig.serve(LOOSE, rig.pod("a", held));
    for (int i = 0; i < 30; i++) {
      var alone = rig.get("/");
      held.answer(1, "");
      alone.join();
    }
    var open = List.of(rig.get("/"), rig.get("/"));
    List<HttpServerRequest> atPod = List.of(held.next(), held.next());

    for (int i = 0; i < 30; i++) {
      var further = rig.get("/");
      held.next().response().setStatusCode(429).putHeader(header, "0").end();
      further.join();
    }
    atPod.forEach(request -> request.response().end());
    open.forEach(response -> response.join());

    Outcomes outcomes = rig.awaitVerdicts(62);
    if (outcome.equals("shed")) {
      assertThat(outcomes.shed()).isGreaterThan(15);
    } else {
      assertThat(outcomes.callerErrors()).isEqualTo(30);
    }
  }

  @ParameterizedTest
  @CsvSource({"0,served", "5,caller_error", "13,failed", "14,shed", "nonsense,failed"})
  void aGrpcCallIsJudgedByItsTrailers(String code, String outcome) {
    callGrpc(call -> call.response().setChunked(true).putTrailer("grpc-status", code).end("reply"));

    rig.awaitRequests("default", outcome, 1);
    assertThat(rig.timed("latency")).isOne();
  }

  @ParameterizedTest
  @CsvSource({"200,3,caller_error", "200,14,shed", "200,,failed", "503,,shed"})
  void aGrpcCallWithoutABodyIsJudgedByItsHead(int status, String code, String outcome) {
    callGrpc(
        call -> {
          if (code != null) {
            call.response().putHeader("grpc-status", code);
          }
          call.response().setStatusCode(status).end();
        });

    rig.awaitRequests("default", outcome, 1);
  }

  private void callGrpc(Handler<HttpServerRequest> server) {
    rig.serve(LOOSE, rig.pod("a", server));
    HttpClient client = Rig.http2Client();
    rig.closing(client::close);
    Rig.join(
        client
            .request(HttpMethod.POST, rig.port, "127.0.0.1", "/pkg.Service/Method")
            .compose(
                call ->
                    call.putHeader("content-type", "application/grpc")
                        .send("message")
                        .compose(HttpClientResponse::body)));
  }

  @ParameterizedTest
  @CsvSource({"200,'1,2',served", "200,1,failed", "503,1,shed", "401,1,caller_error"})
  void eachRequestOfABatchHasTheBatchsOutcome(int status, String rows, String outcome) {
    String reply = "{\"predictions\":[" + rows + "]}";
    rig.serve(
        "'timeoutSeconds':600,'sloSeconds':600,'batching':{'protocol':'V1','maxBatchSize':2}");
    var responses =
        IntStream.range(0, 2)
            .mapToObj(
                i ->
                    Rig.send(
                        Rig.request(rig.port, "/v1/models/m:predict")
                            .POST(HttpRequest.BodyPublishers.ofString("{\"instances\":[1]}"))))
            .toList();
    rig.awaitLoad(load -> load.occupancy().waiting() == 2);

    rig.setPods(rig.pod("a", request -> request.response().setStatusCode(status).end(reply)));

    responses.forEach(response -> response.join());
    rig.awaitRequests("default", outcome, 2);
  }

  @Test
  void aCallerWhoLeavesABatchAtItsPodHasAbandonedIt() throws Exception {
    rig.serve(
        "'timeoutSeconds':600,'sloSeconds':600,'batching':{'protocol':'V1','maxBatchSize':2}");
    String post =
        "POST /v1/models/m:predict HTTP/1.1\nHost: x\nContent-Length: 17\n\n{\"instances\":[1]}";
    Wire leaving = rig.wire().send(post);
    Wire staying = rig.wire().send(post);
    rig.awaitLoad(load -> load.occupancy().waiting() == 2);
    rig.setPods(rig.pod("a", held));
    held.awaitSeen(1);

    leaving.close();
    rig.awaitAWholeSecond();
    held.answer(1, "{\"predictions\":[1,1]}");

    assertThat(staying.response()).startsWith("HTTP/1.1 200");
    rig.awaitRequests("default", "abandoned", 1);
    rig.awaitRequests("default", "served", 1);
  }

  @Test
  void anAnswerThatBreaksOffHasFailed() throws Exception {
    rig.serve(LOOSE, rig.pod("a", held));
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    HttpServerRequest request = held.next();
    request.response().setChunked(true).putHeader("content-type", "text/event-stream").write("x");
    wire.until("x\r\n");

    request.connection().close();

    rig.awaitRequests("default", "failed", 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
  }

  @Test
  void aCallerWhoHangsUpOnAnErrorDoesNotHideIt() throws Exception {
    rig.serve(LOOSE, rig.pod("a", held));
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    held.next().response().setStatusCode(500).setChunked(true).writeHead();
    wire.head();

    wire.close();

    rig.awaitRequests("default", "failed", 1);
  }

  @Test
  void aCallerWhoLeavesInTimeIsNoMissThoughThePodAnswersLater() throws Exception {
    RawPod pod = rig.closing(new RawPod());
    rig.serve(LOOSE, pod.endpoint());
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    RawPod.Request request = pod.next();

    wire.close();
    rig.awaitAWholeSecond();
    request.answer(500, "");

    rig.awaitRequests("default", "abandoned", 1);
    rig.awaitLoad(load -> load.occupancy().inFlight() == 0);
    assertThat(rig.outcomes().sloSamples()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTimeoutIsAMissInTheQueueAndAtAPod(boolean withPod) {
    rig.serve("'timeoutSeconds':0.2");
    if (withPod) {
      rig.setPods(rig.pod("a", held));
    }

    assertThat(rig.get("/").join().statusCode()).isEqualTo(504);

    rig.awaitRequests("default", "timed_out", 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
  }

  @Test
  void aRequestThatFindsNoHomeIsRefusedAndIsAMiss() {
    // A gateway that has opened its peer port has no home until it is told of its peers.
    rig.gateway.openPeerPort(Rig.ANY_PORT, "secret").join();
    rig.serve("'timeoutSeconds':0.2");

    assertThat(rig.get("/").join().body()).contains("no_home");

    rig.awaitRequests("default", "refused", 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
  }

  @Test
  void aFailingPodIsCountedAsEjected() {
    rig.serve(
        LOOSE,
        rig.pod("good", request -> request.response().end()),
        rig.pod("better", request -> request.response().end()),
        rig.pod("bad", request -> request.response().setStatusCode(500).end()));

    await()
        .until(
            () -> {
              IntStream.range(0, 10).mapToObj(i -> rig.get("/")).toList().forEach(r -> r.join());
              var gauge = rig.meters.find("sojourn.gateway.ejected.pods").gauge();
              return gauge != null && gauge.value() == 1;
            });
  }
}
