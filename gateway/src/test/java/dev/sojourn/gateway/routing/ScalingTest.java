package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import dev.sojourn.reports.LoadReport;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ScalingTest {
  @AutoClose final Rig rig = new Rig();
  private final HeldRequests held = new HeldRequests();

  @Test
  void sendsNothingToATerminatingPodAndLetsItFinish() throws InterruptedException {
    PodEndpoint old = rig.pod("old", held);
    rig.serve("", old);
    var firstWave = IntStream.range(0, 20).mapToObj(i -> rig.get("/")).toList();
    held.awaitSeen(20);

    rig.setPods(Rig.as(State.DRAINING, old));
    var secondWave = IntStream.range(0, 20).mapToObj(i -> rig.get("/")).toList();
    rig.awaitLoad(load -> load.occupancy().waiting() == 20);
    rig.setPods(Rig.as(State.DRAINING, old), rig.pod("new", r -> r.response().end("new")));

    assertThat(secondWave).allMatch(response -> response.join().body().equals("new"));
    held.answer(20, "old");
    assertThat(firstWave).allMatch(response -> response.join().body().equals("old"));
    assertThat(held.seen).hasValue(20);
  }

  @Test
  void reportsWhichPodIsBusyUntilItHasDrained() throws InterruptedException {
    PodEndpoint busy = rig.pod("busy", held);
    rig.serve("", busy);
    var response = rig.get("/");
    held.awaitSeen(1);

    rig.setPods(Rig.as(State.DRAINING, busy), rig.pod("idle", held));
    rig.awaitLoad(load -> describe(load).equals(Set.of("busy 1 true", "idle 0 false")));
    held.answer(1, "done");

    assertThat(response.join().body()).isEqualTo("done");
    rig.awaitLoad(load -> !load.active() && describe(load).contains("busy 0 true"));
  }

  private static Set<String> describe(LoadReport load) {
    return load.pods().stream()
        .map(pod -> pod.name() + " " + pod.inFlight() + " " + pod.draining())
        .collect(Collectors.toSet());
  }

  @Test
  void reportsARequestAtZeroAtOnceAndForwardsItWhenThePodPassesItsOwnProbe() {
    var warm = new AtomicBoolean();
    var probes = new AtomicInteger();
    PodEndpoint pod =
        rig.pod(
            "a",
            request -> {
              if (request.path().equals("/ready") && "yes".equals(request.getHeader("probe"))) {
                probes.incrementAndGet();
                request.response().setStatusCode(warm.get() ? 200 : 503).end();
              } else {
                request.response().end(warm.get() ? "warm" : "too soon");
              }
            });
    rig.serve("");

    var response = rig.get("/");
    await().until(() -> !rig.loads().isEmpty());
    assertThat(rig.reports).anyMatch(r -> r.early() && r.functions().containsKey(Rig.FUNCTION));
    var probe = new Probe.HttpGet(pod.address().getPort(), "/ready", Map.of("probe", "yes"), 30);
    rig.setPods(new PodEndpoint("a", pod.address(), false, State.STARTING, List.of(probe)));
    await().until(() -> probes.get() >= 3);
    warm.set(true);

    assertThat(response.join().body()).isEqualTo("warm");
  }

  @Test
  void leavesAPodThatItCannotProbeToTheKubelet() {
    PodEndpoint pod = rig.pod("a", request -> request.response().end("ok"));
    rig.serve("", new PodEndpoint("a", pod.address(), false, State.STARTING, List.of()));

    var response = rig.get("/");
    rig.awaitLoad(load -> load.arrivals().count() == 0 && load.occupancy().waiting() == 1);
    rig.setPods(pod);

    assertThat(response.join().body()).isEqualTo("ok");
  }

  @Test
  void retriesARequestThatNeverReachedAPod() throws IOException {
    PodEndpoint dead = rig.deadPod("dead");
    rig.serve("", dead);

    var response = Rig.post(rig.port, "payload");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.setPods(dead, rig.pod("live", r -> r.body().onSuccess(r.response()::end)));

    assertThat(response.join().body()).isEqualTo("payload");
  }

  @Test
  void neverRepeatsARequestThatAPodMayHaveSeen() throws InterruptedException {
    rig.serve("", rig.pod("a", held), rig.pod("b", held));

    var response = Rig.post(rig.port, "once");
    held.next().connection().close();

    assertThat(response.join().statusCode()).isEqualTo(502);
    assertThat(response.join().body()).contains("broken_reply");
    assertThat(held.seen).hasValue(1);
  }

  @Test
  void breaksTheCallersConnectionWhenAnAnswerIsCutShort() throws Exception {
    rig.serve("", rig.pod("a", held));
    Wire wire = rig.wire().send("GET / HTTP/1.1\nHost: x\n\n");
    HttpServerRequest request = held.next();
    request.response().setChunked(true).write("part");
    wire.until("part\r\n");

    request.connection().close();

    assertThat(wire.rest()).isEmpty();
  }

  @Test
  void healthPathsNeitherWakeNorCount() {
    rig.serve("'healthPaths':['/healthz']");

    assertThat(rig.get("/healthz?from=balancer").join().body()).isEqualTo("ok\n");
    rig.setPods(rig.pod("a", request -> request.response().end("from the pod")));
    assertThat(rig.get("/healthz").join().body()).isEqualTo("from the pod");

    int seen = rig.reports.size();
    await().until(() -> rig.reports.size() > seen);
    assertThat(rig.loads()).isEmpty();
  }
}
