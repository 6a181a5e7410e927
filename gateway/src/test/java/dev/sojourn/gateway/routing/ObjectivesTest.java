package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.vertx.core.http.HttpServerResponse;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which SLO a request falls under, and where that stops the clock. */
class ObjectivesTest {
  private static final String ONE_AND_A_STREAM = "'concurrency':1,'streamSlots':1,'sloSeconds':60";
  private static final String REPORTS =
      "'requestClasses':[{'name':'report','pathPrefix':'/report','methods':['POST'],"
          + "'sloSeconds':60,'sloQuantile':0.9,'until':'FirstByte'}]";

  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  @ParameterizedTest
  @CsvSource({
    "Auto,text/event-stream; charset=utf-8",
    "Auto,application/x-ndjson",
    "FirstByte,text/plain"
  })
  void aStreamLeavesItsOrdinarySlotAtItsFirstByte(String until, String type) throws Exception {
    rig.serve(ONE_AND_A_STREAM + ",'until':'" + until + "'", rig.pod("a", held));
    HttpServerResponse stream = sendHead(200, type);
    var next = rig.get("/");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    stream.write("first");

    held.answer(1, "next");
    assertThat(next.join().body()).isEqualTo("next");
    stream.end();
    rig.awaitRequests("default", "served", 2);
    assertThat(rig.timed("first.byte")).isEqualTo(until.equals("FirstByte") ? 2 : 1);
  }

  @ParameterizedTest
  @CsvSource({
    "Auto,200,text/plain",
    "LastByte,200,text/event-stream",
    "Auto,404,text/event-stream"
  })
  void anyOtherAnswerIsTimedToItsLastByteHoweverLongItLasts(String until, int status, String type)
      throws Exception {
    rig.serve(ONE_AND_A_STREAM + ",'sloSeconds':1.5,'until':'" + until + "'", rig.pod("a", held));
    HttpServerResponse body = sendHead(status, type);
    body.write("first");

    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
    var next = rig.get("/");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    body.end();
    held.answer(1, "next");
    next.join();
    assertThat(rig.timed("first.byte")).isZero();
  }

  @Test
  void anAnswerThatHasBegunOutlastsTheTimeout() throws Exception {
    rig.serve("", rig.pod("a", held));
    HttpServerResponse body = sendHead(200, "text/plain");

    rig.gateway.serve(Rig.FUNCTION, Rig.route("'timeoutSeconds':0.2"), Rig.ANY_PORT).join();
    rig.awaitAWholeSecond();
    body.end("late");

    rig.awaitRequests("default", "served", 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
  }

  private HttpServerResponse sendHead(int status, String type) throws Exception {
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    HttpServerResponse response = held.next().response();
    response.setStatusCode(status).setChunked(true).putHeader("content-type", type).writeHead();
    wire.head();
    return response;
  }

  @Test
  void eachClassHasItsOwnObjectiveAndMetrics() {
    // No answer is within the function's own SLO of a microsecond.
    rig.serve("'sloSeconds':1e-6," + REPORTS, rig.pod("a", request -> request.response().end("x")));

    post("/report/7?full");
    post("/reports");
    rig.get("/report").join();

    rig.awaitVerdicts(3);
    assertThat(rig.count("requests", "class", "report", "outcome", "served")).isOne();
    assertThat(rig.count("requests", "class", "default", "outcome", "served")).isEqualTo(2);
    assertThat(rig.count("class.slo.requests", "class", "report", "outcome", "met")).isOne();
    assertThat(rig.count("class.slo.requests", "class", "report", "outcome", "missed")).isZero();
    assertThat(rig.count("class.slo.requests", "class", "default", "outcome", "missed"))
        .isEqualTo(2);
    assertThat(rig.timed("class.latency", "class", "report")).isOne();
    assertThat(rig.timed("first.byte")).isOne();
  }

  @Test
  void aRemovedClassTakesItsMetricsWithIt() throws InterruptedException {
    rig.serve(REPORTS, rig.pod("a", held));
    var first = Rig.send(posting("/report"));
    held.answer(1, "x");
    first.join();
    rig.awaitRequests("report", "served", 1);
    var open = Rig.send(posting("/report"));
    held.awaitSeen(2);

    rig.gateway.serve(Rig.FUNCTION, Rig.route(""), Rig.ANY_PORT).join();
    held.answer(1, "x");

    open.join();
    rig.awaitRequests("default", "served", 1);
    await().until(() -> rig.meters.find("sojourn.gateway.requests").counters().size() == 1);
    assertThat(rig.meters.getMeters()).noneMatch(m -> "report".equals(m.getId().getTag("class")));
  }

  private void post(String path) {
    Rig.send(posting(path)).join();
  }

  private HttpRequest.Builder posting(String path) {
    return Rig.request(rig.port, path).POST(HttpRequest.BodyPublishers.noBody());
  }
}
