package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What becomes of the callers' connections when a gateway stops. */
class StoppingTest {
  private static final String GET = "GET / HTTP/1.1\nHost: x\n\n";

  @AutoClose final Rig rig = new Rig();

  @BeforeEach
  void start() {
    rig.serve("", rig.pod("a", request -> request.response().end("ok")));
  }

  private CompletableFuture<Void> stop() {
    rig.gateway.leave();
    return rig.gateway.drain().thenRunAsync(rig.gateway::close);
  }

  @Test
  void servesARequestThatHasBegunToArriveAndClosesTheIdleConnections() throws Exception {
    Wire idle = rig.wire().send(GET);
    Wire begun = rig.wire().send(GET + "POST / HTTP/1.1\nHo");
    idle.response();
    begun.response();

    var stopped = stop();

    assertThat(idle.rest()).isEmpty();
    assertThat(begun.send("st: x\n\n").rest()).contains("connection: close").endsWith("ok");
    stopped.join();
  }

  @Test
  void namesTheLastStreamThatItServed() throws Exception {
    Frames caller = rig.closing(Frames.call(rig.port)).request(7, true, "GET", "/");
    caller.last();

    stop().join();

    assertThat(caller.next().text()).containsExactly("GOAWAY " + Integer.MAX_VALUE);
    assertThat(caller.next().text()).containsExactly("GOAWAY 7");
  }
}
