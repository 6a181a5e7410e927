package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class Http2Test {
  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();
  private final HttpClient client = Rig.http2Client();

  @AfterEach
  void closeClient() {
    Rig.join(client.close());
  }

  private Future<HttpClientRequest> request(HttpMethod method, String path) {
    return client.request(method, rig.port, "127.0.0.1", path);
  }

  private Future<HttpClientRequest> grpc() {
    return request(HttpMethod.POST, "/pkg.Service/Method")
        .map(r -> r.putHeader("content-type", "application/grpc").putHeader("te", "trailers"));
  }

  private Future<String> put(String body) {
    return request(HttpMethod.PUT, "/x?y")
        .compose(request -> request.send(body).compose(HttpClientResponse::body))
        .map(Buffer::toString);
  }

  private static void describe(HttpServerRequest r) {
    r.body().onSuccess(body -> r.response().end(r.version() + " " + r.uri() + " " + body));
  }

  @Test
  void servesManyStreamsOfOneConnectionFromAnHttp1Pod() {
    rig.serve("'concurrency':2", rig.pod("a", Http2Test::describe));
    String large = "x".repeat(100_000);

    var answers = IntStream.range(0, 20).mapToObj(i -> put(i + large)).toList();

    for (int i = 0; i < 20; i++) {
      assertThat(Rig.join(answers.get(i)).equals("HTTP_1_1 /x?y " + i + large)).isTrue();
    }
  }

  @Test
  void speaksHttp2ToAPodThatAsksForIt() {
    PodEndpoint pod = rig.pod("a", Http2Test::describe);
    rig.serve("", new PodEndpoint("a", pod.address(), true, pod.state(), List.of()));

    assertThat(Rig.post(rig.port, "old").join().body()).isEqualTo("HTTP_2 / old");
    assertThat(rig.get("/").join().body()).isEqualTo("HTTP_2 / ");
    assertThat(Rig.join(put("new"))).isEqualTo("HTTP_2 /x?y new");
  }

  @Test
  void carriesACallThatStreamsBothWaysAndEndsInTrailers() throws InterruptedException {
    rig.serve(
        "",
        rig.pod(
            "a",
            call -> {
              HttpServerResponse reply = call.response().setChunked(true);
              reply.putHeader(
                  "seen", call.version() + " " + call.getHeader("te") + " " + call.authority());
              call.handler(reply::write)
                  .endHandler(end -> reply.putTrailer("grpc-status", "0").end());
            }));
    var messages = new LinkedBlockingQueue<String>();
    HttpClientRequest call = Rig.join(grpc()).setChunked(true);
    Future<HttpClientResponse> ended =
        call.response().compose(r -> r.handler(m -> messages.add(m.toString())).end().map(r));

    for (String message : List.of("one", "two")) {
      call.write(message);
      assertThat(messages.poll(60, TimeUnit.SECONDS)).isEqualTo(message);
    }
    call.end();

    HttpClientResponse reply = Rig.join(ended);
    assertThat(reply.getHeader("seen")).isEqualTo("HTTP_2 trailers 127.0.0.1:" + rig.port);
    assertThat(reply.getTrailer("grpc-status")).isEqualTo("0");
    assertThat(reply.headers().names()).noneMatch(name -> name.startsWith("x-http2"));
  }

  @Test
  void carriesLargeCallsThatHadToWaitToAPodThatIsSlowToRead() {
    rig.serve("");
    Buffer message = Buffer.buffer(new byte[1 << 20]);

    var replies =
        IntStream.range(0, 8)
            .mapToObj(
                i -> grpc().compose(call -> call.send(message).compose(HttpClientResponse::body)))
            .toList();

    rig.awaitLoad(load -> load.occupancy().waiting() == replies.size());
    rig.setPods(
        rig.pod(
            "a",
            call -> {
              call.pause().body().onSuccess(call.response()::end);
              Rig.VERTX.setTimer(200, id -> call.resume());
            }));

    assertThat(replies).map(reply -> Rig.join(reply).length()).containsOnly(message.length());
  }

  @Test
  void putsARefusalInTheTermsOfGrpc() {
    rig.serve("'timeoutSeconds':0.1");

    HttpClientResponse reply = Rig.join(grpc().compose(call -> call.send("message")));

    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(reply.getHeader("grpc-status")).isEqualTo("4");
    assertThat(reply.getHeader("grpc-message")).contains("No pod became free");
  }

  @Test
  void passesOnTheCancellationOfACall() throws InterruptedException {
    var cancelled = new CountDownLatch(1);
    rig.serve(
        "",
        rig.pod(
            "a",
            call -> {
              call.response().closeHandler(closed -> cancelled.countDown());
              held.handle(call);
            }));
    HttpClientRequest call = Rig.join(grpc());
    call.end("message");
    held.awaitSeen(1);

    call.reset(8);

    assertThat(cancelled.await(60, TimeUnit.SECONDS)).isTrue();
    rig.awaitLoad(load -> load.occupancy().inFlight() == 0);
  }

  @Test
  void manyRefusedCallsDoNotCostTheOthersTheirConnection() throws InterruptedException {
    rig.serve("'rateLimits':[{'rate':0.001,'burst':1}]", rig.pod("a", held));
    Future<String> admitted = put("");

    // A new connection sends all the heads first, so messages meet streams that are already closed.
    var refused =
        IntStream.range(0, 900)
            .mapToObj(i -> grpc().compose(call -> call.send("message")))
            .toList();

    assertThat(refused).map(reply -> Rig.join(reply).getHeader("grpc-status")).containsOnly("8");
    held.answer(1, "done");
    assertThat(Rig.join(admitted)).isEqualTo("done");
  }

  @Test
  void manyCancelledCallsDoNotCostTheOthersTheirConnection() throws InterruptedException {
    rig.serve("'concurrency':1", rig.pod("a", held));
    Future<String> admitted = put("");
    held.awaitSeen(1);
    var calls = IntStream.range(0, 300).mapToObj(i -> Rig.join(grpc())).toList();
    calls.forEach(call -> call.exceptionHandler(reset -> {}).end("message"));
    rig.awaitLoad(load -> load.occupancy().waiting() == 300);

    calls.forEach(call -> call.reset(8));

    rig.awaitLoad(load -> load.occupancy().waiting() == 0);
    held.answer(1, "done");
    assertThat(Rig.join(admitted)).isEqualTo("done");
  }

  @Test
  void aStoppingGatewayFinishesItsStreams() throws InterruptedException {
    rig.serve("", rig.pod("a", held));
    Future<String> answer = put("");
    held.awaitSeen(1);

    rig.gateway.leave();
    rig.gateway.livePeers().join();
    held.answer(1, "done");

    assertThat(Rig.join(answer)).isEqualTo("done");
  }
}
