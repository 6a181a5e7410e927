package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.gateway.routing.Frames.Frame;
import dev.sojourn.gateway.routing.PodEndpoint.State;
import io.netty.handler.codec.http2.Http2Error;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HTTP/2 and gRPC on both sides, frame by frame. */
class Http2FramesTest {
  private static final String GRPC = "content-type: application/grpc";
  private static final String OK = ":status: 200";

  @AutoClose final Rig rig = new Rig(1);
  private ServerSocket server;
  private PodEndpoint endpoint;
  private Frames caller;

  @BeforeEach
  void start() throws IOException {
    server = rig.closing(new ServerSocket(0, 100, InetAddress.getLoopbackAddress()));
    server.setSoTimeout(60_000);
    var address = (InetSocketAddress) server.getLocalSocketAddress();
    endpoint = new PodEndpoint("a", address, true, State.READY, List.of());
    rig.serve("'concurrency':1000", endpoint);
    caller = rig.closing(Frames.call(rig.port));
  }

  private Frames accept(int maxStreams) throws IOException {
    return rig.closing(Frames.serve(server.accept(), maxStreams));
  }

  /** Gives the pod's end of a connection that has carried one request. */
  private Frames used() throws Exception {
    caller.request(1, true, "GET", "/");
    Frames pod = accept(100);
    pod.headers(pod.next().stream(), true, OK);
    caller.last();
    return pod;
  }

  @Test
  void sharesAConnectionUpToThePodsLimitOfStreams() throws Exception {
    for (int i = 0; i < 5; i++) {
      caller.request(2 * i + 1, true, "GET", "/" + i);
    }

    Frames first = accept(3);
    List<Frame> onFirst = List.of(first.next(), first.next(), first.next());
    Frames second = accept(3);
    List<Frame> onSecond = List.of(second.next(), second.next());

    assertThat(onFirst)
        .allMatch(Frame::last)
        .map(f -> f.field(":path"))
        .containsExactly("/0", "/1", "/2");
    assertThat(onSecond).map(f -> f.field(":path")).containsExactly("/3", "/4");
  }

  @Test
  void aCancelledCallCostsNoOtherItsConnection() throws Exception {
    caller.request(1, false, "POST", "/s/left", GRPC).request(3, false, "POST", "/s/stays", GRPC);
    Frames pod = accept(100);
    Frame left = pod.next();
    Frame stays = pod.next();

    caller.reset(1, Http2Error.CANCEL);
    Frame cancellation = pod.next();
    pod.headers(stays.stream(), true, OK, GRPC, "grpc-status: 0");

    assertThat(cancellation.stream()).isEqualTo(left.stream());
    assertThat(cancellation.text()).containsExactly("CANCEL");
    assertThat(caller.next().field("grpc-status")).isEqualTo("0");
  }

  @Test
  void movesToANewConnectionBeforeItsResetsLookLikeAnAttack() throws Exception {
    caller.request(1, false, "POST", "/s/stays", GRPC);
    Frames pod = accept(100);
    pod.next();
    for (int stream = 3; stream <= 181; stream += 2) {
      caller.request(stream, false, "POST", "/s/left", GRPC);
      pod.next();
      caller.reset(stream, Http2Error.CANCEL);
      pod.next();
    }

    caller.request(183, true, "GET", "/next");

    assertThat(accept(100).next().field(":path")).isEqualTo("/next");
  }

  @Test
  void anUploadThatThePodDoesNotReadHoldsUpNoOther() throws Exception {
    Wire upload = rig.wire().send("PUT / HTTP/1.1\nHost: x\nContent-Length: 70000\n\n");
    upload.send("x".repeat(70_000));
    Frames stalled = accept(100);
    stalled.next();
    for (int window = 65_535; window > 0; ) {
      window -= stalled.next().text().get(0).length();
    }

    caller.request(1, false, "POST", "/next").data(1, true, "body");

    assertThat(accept(100).last().last()).isTrue();
  }

  @Test
  void aCallerWhoDoesNotReadHoldsUpNoOther() throws Exception {
    String large = "x".repeat(1 << 20);
    PodEndpoint real = rig.pod("b", request -> request.response().end(large));
    rig.setPods(new PodEndpoint("b", real.address(), true, State.READY, List.of()));

    // It never gives its window back.
    caller.request(1, true, "GET", "/").request(3, true, "GET", "/").request(5, true, "GET", "/");
    caller.next();

    assertThat(rig.get("/").join().body()).hasSize(large.length());
  }

  @Test
  void finishesTheStreamsOfAPodThatGoesAwayAndRepeatsAGetThatItLeftOut() throws Exception {
    caller.request(1, true, "GET", "/taken").request(3, true, "GET", "/left-out");
    Frames old = accept(100);
    Frame taken = old.next();
    old.next();

    old.goAway(taken.stream());
    Frames fresh = accept(100);
    Frame repeated = fresh.next();
    fresh.headers(repeated.stream(), true, ":status: 201");
    assertThat(caller.next().field(":status")).isEqualTo("201");
    old.headers(taken.stream(), true, ":status: 202");

    assertThat(repeated.field(":path")).isEqualTo("/left-out");
    assertThat(caller.next().field(":status")).isEqualTo("202");
  }

  @Test
  void leavesItToTheCallerToRepeatAPostThatThePodRefused() throws Exception {
    caller.request(1, true, "POST", "/");
    Frames pod = accept(100);
    pod.next();

    pod.goAway(0);

    assertThat(caller.next().text()).containsExactly("REFUSED_STREAM");
  }

  @Test
  void repeatsAGetButNoPostWhenAUsedConnectionDies() throws Exception {
    Frames pod = used();
    caller.request(3, true, "GET", "/get");
    pod.next();
    caller.request(5, true, "POST", "/post");
    pod.next();

    pod.close();

    Frame failure = caller.next();
    assertThat(failure.stream()).isEqualTo(5);
    assertThat(failure.field(":status")).isEqualTo("502");
    assertThat(accept(100).next().field(":path")).isEqualTo("/get");
  }

  @Test
  void failsAtOnceWhereThePodDoesNotSpeakHttp2() throws Exception {
    caller.request(1, true, "GET", "/");

    rig.closing(new Wire(server.accept())).send("HTTP/1.1 400 Bad Request\nContent-Length: 0\n\n");

    assertThat(caller.next().field(":status")).isEqualTo("502");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPodThatDiesInACallIsUnavailable(boolean midStream) throws Exception {
    caller.request(1, false, "POST", "/s/m", GRPC);
    Frames pod = accept(100);
    int stream = pod.next().stream();
    if (midStream) {
      pod.headers(stream, false, OK, GRPC).data(stream, false, "\0\0\0\0\0");
      caller.next();
    }

    pod.close();

    assertThat(caller.last().field("grpc-status")).isEqualTo("14");
    rig.awaitRequests("default", "failed", 1);
  }

  @ParameterizedTest
  @EnumSource(names = {"CANCEL", "INTERNAL_ERROR", "ENHANCE_YOUR_CALM", "REFUSED_STREAM"})
  void passesOnTheCodeWithWhichAPodResetsACall(Http2Error code) throws Exception {
    caller.request(1, false, "POST", "/s/m", GRPC);
    Frames pod = accept(100);

    pod.reset(pod.next().stream(), code);

    assertThat(caller.next().text()).containsExactly(code.name());
  }

  @Test
  void keepsAnAnswerAfterWhichThePodWantsNoMoreOfTheRequest() throws Exception {
    caller.request(1, false, "POST", "/");
    Frames pod = accept(100);
    int stream = pod.next().stream();

    pod.headers(stream, false, ":status: 413").data(stream, true, "no");
    pod.reset(stream, Http2Error.NO_ERROR);

    assertThat(caller.last().text()).containsExactly("no");
    assertThat(caller.next().text()).containsExactly("NO_ERROR");
  }

  @Test
  void resetsAnAnswerThatBreaksOffAsAnError() throws Exception {
    caller.request(1, true, "GET", "/");
    Frames pod = accept(100);
    pod.headers(pod.next().stream(), false, OK);
    caller.next();

    pod.close();

    assertThat(caller.next().text()).containsExactly("INTERNAL_ERROR");
  }

  @Test
  void tellsThePodWhatIsLeftOfADeadline() throws Exception {
    rig.setPods();
    caller.request(1, false, "POST", "/s/m", GRPC, "grpc-timeout: 10M");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.awaitAWholeSecond();

    rig.setPods(endpoint);

    String left = accept(100).next().field("grpc-timeout");
    assertThat(left).endsWith("m");
    assertThat(Integer.parseInt(left.replace("m", ""))).isBetween(400_000, 599_500);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void endsACallAtItsDeadline(boolean atAPod) throws Exception {
    rig.setPods(atAPod ? new PodEndpoint[] {endpoint} : new PodEndpoint[0]);

    caller.request(1, false, "POST", "/s/m", GRPC, "grpc-timeout: 100m");

    Frame end = caller.next();
    assertThat(end.field("grpc-status")).isEqualTo("4");
    assertThat(end.field("sojourn-cause")).isEqualTo("deadline_exceeded");
    rig.awaitRequests("default", "abandoned", 1);
  }

  @Test
  void cancelsARequestWhoseCallerLeft() throws Exception {
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    Frames pod = accept(100);
    pod.next();

    wire.close();

    assertThat(pod.next().text()).containsExactly("CANCEL");
    rig.awaitRequests("default", "abandoned", 1);
  }

  @Test
  void refusesAnAnswerWithoutTheBodyThatItPromises() throws Exception {
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    Frames pod = accept(100);

    pod.headers(pod.next().stream(), true, OK, "content-length: 5");

    assertThat(wire.head()).startsWith("HTTP/1.1 502");
  }

  @Test
  void givesAnHttp1CallerInterimAnswersAndTheTrailersThatWereAnnounced() throws Exception {
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\nConnection: close\n\n");
    Frames pod = accept(100);
    int stream = pod.next().stream();

    pod.headers(stream, false, ":status: 103", "link: </a>");
    pod.headers(stream, false, OK, "content-length: 2", "trailer: sum").data(stream, false, "ab");
    pod.headers(stream, true, "sum: 7");

    assertThat(wire.head()).startsWith("HTTP/1.1 103").contains("link: </a>");
    assertThat(wire.rest()).endsWith("2\r\nab\r\n0\r\nsum: 7\r\n\r\n");
  }

  @Test
  void putsAStreamInTheTermsOfHttp1AndItsAnswerInThoseOfHttp2() throws Exception {
    RawPod old = rig.closing(new RawPod());
    rig.setPods();
    caller.request(1, false, "POST", "/caf\303\251", "host: x", "cookie: a=1", "cookie: b=2");
    caller.data(1, true, "hi");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.awaitAWholeSecond();
    rig.setPods(old.endpoint());

    RawPod.Request request = old.next();
    request.answer("HTTP/1.1 204 X\nContent-Length: 5\nConnection: keep-alive, hop\nHop: 1\n\n");

    assertThat(request.head)
        .startsWith("POST /caf\303\251 HTTP/1.1")
        .containsOnlyOnce("host: x")
        .contains("cookie: a=1; b=2", "content-length: 2")
        .doesNotContain("chunked");
    assertThat(caller.next().text()).containsExactly(":status: 204");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "host: other",
        "content-length: 5",
        "transfer-encoding: chunked",
        "connection: close",
        "name: a\r\nsmuggled: b",
        "Upper: case",
        ":path: /second"
      })
  void refusesAMalformedStreamAndServesTheNext(String field) throws Exception {
    caller.request(1, true, "POST", "/bad", field);
    Frame refusal = caller.next();
    caller.request(3, true, "GET", "/good");

    assertThat(refusal.text()).containsAnyOf(":status: 400", "PROTOCOL_ERROR");
    assertThat(accept(100).next().field(":path")).isEqualTo("/good");
  }
}
