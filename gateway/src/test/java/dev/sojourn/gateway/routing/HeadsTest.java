package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.gateway.routing.RawPod.Request;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an HTTP/1 pod and its caller see of each other's heads, interim ones included. */
class HeadsTest {
  private static final String GET = "GET / HTTP/1.1\nHost: x\n\n";
  private static final String EXPECTING =
      "PUT / HTTP/1.1\nHost: x\nExpect: 100-continue\nContent-Length: 2\n\n";

  @AutoClose final Rig rig = new Rig();
  private RawPod pod;
  private Wire caller;

  @BeforeEach
  void start() throws IOException {
    pod = rig.closing(new RawPod());
    rig.serve("", pod.endpoint());
    caller = rig.wire();
  }

  private Request send(String text) throws Exception {
    caller.send(text);
    return pod.next();
  }

  @Test
  void passesBytesBeyondAsciiAsTheyCame() throws Exception {
    String head = send("GET /?q=café HTTP/1.1\nHost: x\nName: Zoë\n\n").head;

    assertThat(new String(head.getBytes(ISO_8859_1), UTF_8))
        .startsWith("GET /?q=café HTTP/1.1")
        .contains("Name: Zoë");
  }

  @ParameterizedTest
  @CsvSource({"http://shop:81/a?b, /a?b", "HTTP://shop:81, /", "https://shop:81?b, /?b"})
  void takesTheHostFromATargetThatIsAWholeUrl(String url, String path) throws Exception {
    assertThat(send("GET " + url + " HTTP/1.1\nHost: other\n\n").head)
        .startsWith("GET " + path + " HTTP/1.1")
        .contains("host: shop:81")
        .doesNotContain("other");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET / HTTP/1.1\nHost: a\nHost: b\n\n",
        "GET / HTTP/1.0\nHost: a\nhost: a\n\n",
        "GET / HTTP/1.1\nHost: a, b\n\n",
        "GET / HTTP/1.1\nHost: a/admin?\n\n",
        "GET / HTTP/1.1\nHost: user@a\n\n",
        "GET http://user@a/ HTTP/1.1\nHost: a\n\n",
        "GET ftp://a/ HTTP/1.1\nHost: a\n\n",
        "GET path HTTP/1.1\nHost: a\n\n",
        "GET * HTTP/1.1\nHost: a\n\n",
        "GET /\1 HTTP/1.1\nHost: a\n\n",
        "GET / RTSP/1.1\nHost: a\n\n",
        "GET / HTTP/1.1\nHost : a\n\n",
        "POST / HTTP/1.1\nHost: a\nContent-Length: 5\nTransfer-Encoding: chunked\n\n0\n\n"
      })
  void refusesARequestThatTwoServersCouldReadDifferently(String request) throws IOException {
    assertThat(caller.send(request).rest()).startsWith("HTTP/1.1 400").contains("bad_request");
    assertThat(pod.heads).isEmpty();
  }

  @Test
  void namesAVersionThatItDoesNotSpeak() throws IOException {
    assertThat(caller.send("GET / HTTP/3.0\nHost: a\n\n").rest()).startsWith("HTTP/1.1 505");
  }

  @Test
  void givesAnEarlyWebSocketDraftNoBody() throws Exception {
    send("GET / HTTP/1.1\nHost: x\nSec-WebSocket-Key1: 1\nSec-WebSocket-Key2: 2\n\n" + GET)
        .answer(200, "first");
    pod.next().answer(200, "second");

    assertThat(caller.response()).endsWith("first");
    assertThat(caller.response()).endsWith("second");
  }

  @Test
  void ignoresWishesThatAnOldCallerCannotHave() throws Exception {
    assertThat(send("GET / HTTP/1.0\nUpgrade: websocket\nExpect: 100-continue\n\n").head)
        .doesNotContainIgnoringCase("upgrade")
        .doesNotContainIgnoringCase("expect");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.1 200 OK\nTransfer-Encoding: gzip, chunked\n\n0\n\n",
        "HTTP/1.1 200 OK\nTransfer-Encoding: gzip\n\n",
        "HTTP/1.1 200 OK\nContent-Length: 1\nContent-Length: 2\n\nab",
        "HTTP/1.1 99 Low\n\n",
        "HTTP/1.1 1000 High\nContent-Length: 0\n\n",
        "RTSP/1.0 200 OK\nContent-Length: 0\n\n",
        "HTTP/1.1 101 Switching Protocols\nUpgrade: websocket\n\n"
      })
  void refusesAnAnswerThatItCannotPassOnTruly(String answer) throws Exception {
    send(GET).answer(answer);

    assertThat(caller.response()).startsWith("HTTP/1.1 502");
  }

  @Test
  void mendsAnAnswerWhoseLinesEndWithoutCr() throws Exception {
    byte[] answer = "HTTP/1.1 200 OK\nContent-Length: 2\n\nok".getBytes(UTF_8);

    send(GET).wire.socket.getOutputStream().write(answer);

    assertThat(caller.response()).isEqualTo("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok");
  }

  @Test
  void letsThePodRefuseABodyBeforeItIsSent() throws Exception {
    Request request = send(EXPECTING);
    request.answer(401, "who?");

    assertThat(request.head).contains("Expect: 100-continue");
    assertThat(caller.rest()).contains("HTTP/1.1 401", "connection: close").endsWith("who?");
  }

  @Test
  void invitesNoBodyWhileTheRequestWaitsOrBeforeThePodHasIt() throws Exception {
    rig.setPods();
    caller.send(EXPECTING);
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.awaitAWholeSecond();
    assertThat(caller.socket.getInputStream().available()).isZero();

    rig.setPods(rig.pod("a", request -> request.response().setStatusCode(401).end()));

    assertThat(caller.head()).startsWith("HTTP/1.1 401");
  }

  @Test
  void passesOnInterimAnswersInTheirOrderAndOneInvitation() throws Exception {
    Request request = send(EXPECTING);
    request.wire.send("HTTP/1.1 100 Continue\n\n".repeat(2) + "HTTP/1.1 103 Hints\nLink: </a>\n\n");

    assertThat(caller.head()).startsWith("HTTP/1.1 100");
    assertThat(caller.head()).startsWith("HTTP/1.1 103").contains("Link: </a>");
    caller.send("hi");
    request.wire.until("hi");
    request.answer(200, "done");
    assertThat(caller.response()).startsWith("HTTP/1.1 200").doesNotContain("close");
  }

  @Test
  void closesOnABodyThatTurnsMalformedAfterItsAnswer() throws Exception {
    send("POST / HTTP/1.1\nHost: x\nTransfer-Encoding: chunked\n\n1\na\n").answer(200, "early");
    caller.response();

    assertThat(caller.send("zz\n").rest()).isEmpty();
  }
}
