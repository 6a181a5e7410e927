package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import dev.sojourn.gateway.routing.RawPod.Request;
import java.io.IOException;
import java.net.SocketException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When a connection to an HTTP/1 pod is used again, and each way in which one can end. */
class PodConnectionsTest {
  private static final String GET = "GET / HTTP/1.1\nHost: x\n\n";
  private static final String POST = "POST / HTTP/1.1\nHost: x\nContent-Length: 0\n\n";

  /** So that no pause of the test makes the connection too old for a POST. */
  private static final String KEPT =
      "HTTP/1.1 %d X\nKeep-Alive: timeout=600\nContent-Length: 0\n\n";

  @AutoClose final Rig rig = new Rig(1);
  private RawPod pod;
  private Wire caller;

  @BeforeEach
  void start() throws IOException {
    pod = rig.closing(new RawPod());
    rig.serve("'concurrency':1", pod.endpoint());
    caller = rig.wire();
  }

  private Request send(String text) throws Exception {
    caller.send(text);
    return pod.next();
  }

  /** Leaves the gateway with one idle connection, and gives the pod's end of it. */
  private Wire idleAfter(int status) throws Exception {
    Request first = send(GET);
    first.answer(KEPT.formatted(status));
    caller.response();
    return first.wire;
  }

  @Test
  void keepsAConnectionForAsLongAsThePodSaysItWill() throws Exception {
    Wire idle = idleAfter(200);
    rig.awaitAWholeSecond();
    rig.awaitAWholeSecond();

    assertThat(send(POST).wire).isSameAs(idle);
  }

  @Test
  void keepsConnectionsToAPodThatIsTakenBackFromDraining() throws Exception {
    idleAfter(200);
    rig.setPods(Rig.as(State.DRAINING, pod.endpoint()));
    rig.setPods(pod.endpoint());

    Wire idle = idleAfter(200);

    assertThat(send(GET).wire).isSameAs(idle);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 500, 503})
  void sendsNoPostWhereThePodMayCloseAfterItsError(int status) throws Exception {
    Wire doomed = idleAfter(status);

    Request post = send(POST);
    doomed.close();
    post.answer(200, "good");

    assertThat(caller.response()).endsWith("good");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET", "HEAD", "OPTIONS", "DELETE"})
  void repeatsAnIdempotentRequestThatDiesOnAUsedConnection(String method) throws Exception {
    idleAfter(200);
    Request lost = send(method + " /again HTTP/1.1\nHost: x\n\n");
    lost.wire.reset();

    Request repeated = pod.next();
    repeated.answer(201, "");

    assertThat(repeated.head).isEqualTo(lost.head);
    assertThat(caller.response()).startsWith("HTTP/1.1 201");
    rig.awaitRequests("default", "served", 2);
  }

  @Test
  void repeatsWhatItHadStreamedOfABodyAndThenTheRest() throws Exception {
    idleAfter(200);
    Request lost = send("PUT / HTTP/1.1\nHost: x\nContent-Length: 9\n\none");
    lost.wire.until("one");
    caller.send("two");
    lost.wire.until("two");
    lost.wire.close();

    Request repeated = pod.next();
    caller.send("end");

    assertThat(repeated.wire.until("end")).isEqualTo("onetwoend");
  }

  @Test
  void repeatsOnlyOnce() throws Exception {
    idleAfter(200);
    send(GET).wire.close();
    pod.next().wire.close();

    assertFailsAfter(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PATCH", "PURGE"})
  void repeatsNoOtherMethod(String method) throws Exception {
    Wire idle = idleAfter(200);
    Request lost = send(POST.replace("POST", method));
    lost.wire.close();

    assertThat(lost.wire).isSameAs(idle);
    assertFailsAfter(2);
  }

  @Test
  void repeatsNothingThatDiesOnANewConnection() throws Exception {
    send(GET).wire.close();

    assertFailsAfter(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"H", "HTTP/1.1 200 OK\nServer:", "HTTP/1.1 100 Continue\n\n"})
  void repeatsNothingOnceAByteOfAnAnswerHasCome(String begun) throws Exception {
    idleAfter(200);
    send(GET).wire.send(begun).close();

    assertFailsAfter(2);
  }

  @Test
  void repeatsNoBodyThatWasTooLargeToKeep() throws Exception {
    idleAfter(200);
    String body = "x".repeat(40_000);
    Request lost = send("PUT / HTTP/1.1\nHost: x\nContent-Length: 40000\n\n" + body);
    lost.wire.socket.getInputStream().readNBytes(body.length());
    lost.wire.close();

    assertFailsAfter(2);
  }

  private void assertFailsAfter(int requests) throws IOException {
    assertThat(caller.response()).startsWith("HTTP/1.1 502").contains("broken_reply");
    assertThat(pod.heads).hasSize(requests);
  }

  @Test
  void givesNoCallerWhatThePodSentBeyondAnothersAnswer() throws Exception {
    Request first = send(GET);
    Wire second = rig.wire().send(GET);
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    first.answer(KEPT.formatted(200) + "HTTP/1.1 200 OK\nContent-Length: 5\n\nstray");
    pod.next().answer(200, "own");

    assertThat(second.response()).endsWith("own");
  }

  @Test
  void closesAnIdleConnectionOnWhichThePodSpeaks() throws Exception {
    Request first = send(GET);
    first.wire.send(KEPT.formatted(200));
    caller.response();

    assertThat(first.wire.send("HTTP/1.1 408").rest()).isEmpty();
  }

  @Test
  void doesNotTakeAResetForTheEndOfABodyWithoutALength() throws Exception {
    Wire answering = send(GET).wire.send("HTTP/1.1 200 OK\n\npart");
    caller.until("part\r\n");

    answering.reset();

    assertThat(caller.rest()).isEmpty();
  }

  @Test
  void resetsAnOldCallerWhoWouldTakeACloseForTheEnd() throws Exception {
    Wire answering = send("GET / HTTP/1.0\n\n").wire;
    answering.send("HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n4\npart\n");
    caller.until("part");

    answering.close();

    assertThatThrownBy(caller::rest).isInstanceOf(SocketException.class);
  }

  @Test
  void tellsThePodThatItsCallerLeftAndFreesTheSlotWhenItStops() throws Exception {
    Request generation = send(POST);
    Wire next = rig.wire().send(POST);

    caller.close();

    assertThat(generation.wire.rest()).isEmpty();
    rig.awaitLoad(load -> load.occupancy().inFlight() == 1 && load.occupancy().waiting() == 1);
    generation.wire.close();
    pod.next().answer(200, "next");
    assertThat(next.response()).endsWith("next");
    rig.awaitRequests("default", "abandoned", 1);
    assertThat(rig.count("requests", "outcome", "failed")).isZero();
  }
}
