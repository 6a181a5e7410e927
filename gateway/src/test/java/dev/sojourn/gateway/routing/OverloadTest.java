package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.reports.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OverloadTest {
  private static final String POST = "POST / HTTP/1.1\nHost: x\nContent-Length: 2\n\nhi";

  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  @Test
  void abandonedRequestsLeaveTheQueueButKeepTheirSlotAtAPod() throws Exception {
    RawPod pod = rig.closing(new RawPod());
    rig.serve("'concurrency':2", pod.endpoint());
    var callers = new ArrayList<Wire>();
    for (int i = 0; i < 200; i++) {
      callers.add(rig.wire().send(POST));
    }
    rig.awaitLoad(load -> load.occupancy().waiting() == 198);

    for (Wire caller : callers) {
      caller.close();
    }
    rig.awaitLoad(load -> load.occupancy().waiting() == 0 && load.occupancy().inFlight() == 2);
    assertThat(pod.heads).hasSize(2);

    var patient = rig.get("/");
    for (int i = 0; i < 3; i++) {
      pod.next().answer(200, "late");
    }
    assertThat(patient.join().body()).isEqualTo("late");
  }

  @Test
  void refusesPastTheQueuesBytesAndServesAnotherFunctionMeanwhile() throws IOException {
    rig.serve("");
    int other = rig.gateway.serve("test/other", Rig.route(""), Rig.ANY_PORT).join();
    String heavy = "GET / HTTP/1.1\nHost: x\nBig: " + "x".repeat(30_000) + "\n\n";
    for (int i = 0; i < 450; i++) {
      rig.wire().send(heavy);
    }
    rig.awaitLoad(load -> load.outcomes().refused().containsKey(Refusal.QUEUE_BYTES_FULL));

    assertThat(rig.wire().send(heavy).response())
        .startsWith("HTTP/1.1 429")
        .contains("retry-after: 1", "\"cause\":\"queue_bytes_full\"");
    var waiting = Rig.post(other, "");
    rig.gateway.setPods("test/other", List.of(rig.pod("a", r -> r.response().end("fine"))));
    assertThat(waiting.join().body()).isEqualTo("fine");
    assertThat(rig.meters.get("sojourn.gateway.errors").tag("cause", "queue_bytes_full").counter())
        .matches(counter -> counter.count() > 1);
  }

  @Test
  void saysWhereTheTimeoutPassed() {
    rig.serve("'timeoutSeconds':0.3");
    var queued = rig.get("/").join();
    rig.setPods(rig.pod("a", held));
    var atPod = rig.get("/").join();

    assertThat(queued.statusCode()).isEqualTo(504);
    assertThat(queued.body()).contains("\"cause\":\"queue_timeout\"");
    assertThat(atPod.statusCode()).isEqualTo(504);
    assertThat(atPod.body()).contains("\"cause\":\"timeout\"");
    await().until(() -> judged("missed") == 2);
    assertThat(judged("met")).isZero();
  }

  private double judged(String outcome) {
    return rig.meters.get("sojourn.gateway.slo.requests").tag("outcome", outcome).counter().count();
  }

  @Test
  void aRequestThatTimesOutAtItsPodKeepsItsSlotUntilThePodAnswers() throws InterruptedException {
    rig.serve("'concurrency':1", rig.pod("a", held));
    var late = rig.get("/");
    held.awaitSeen(1);
    rig.gateway
        .serve(Rig.FUNCTION, Rig.route("'concurrency':1,'timeoutSeconds':0.1"), Rig.ANY_PORT)
        .join();
    assertThat(late.join().statusCode()).isEqualTo(504);
    rig.gateway.serve(Rig.FUNCTION, Rig.route("'concurrency':1"), Rig.ANY_PORT).join();

    var next = rig.get("/");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    held.answer(2, "done");

    assertThat(next.join().body()).isEqualTo("done");
  }

  @Test
  void aRaisedLimitTakesEffectOnWaitingRequests() {
    rig.serve("'concurrency':1", rig.pod("a", held));
    var responses = List.of(rig.get("/"), rig.get("/"));
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    rig.gateway.serve(Rig.FUNCTION, Rig.route("'concurrency':2"), Rig.ANY_PORT).join();

    held.awaitSeen(2);
    assertThat(responses).noneMatch(CompletableFuture::isDone);
  }
}
