package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.peers.PeerAddress;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedLimitTest {
  private static final String TOKEN = "secret";

  private record Member(Gateway gateway, PeerAddress address, int port) {}

  @AutoClose final Rig rig = new Rig();
  private final List<Member> members = new CopyOnWriteArrayList<>();
  private final AtomicInteger atPod = new AtomicInteger();
  private final AtomicInteger mostAtPod = new AtomicInteger();
  private final AtomicInteger served = new AtomicInteger();

  private String route = "'concurrency':1";

  private void work(HttpServerRequest request) {
    mostAtPod.accumulateAndGet(atPod.incrementAndGet(), Math::max);
    request
        .body()
        .compose(body -> Rig.VERTX.timer(2).map(body))
        .onSuccess(
            body -> {
              atPod.decrementAndGet();
              served.incrementAndGet();
              request.response().end(body + " from " + request.getHeader("x-forwarded-for"));
            });
  }

  /** Only the newcomer is told of the others, as when their watches are cut off. */
  private Member join(String name, PodEndpoint pod) {
    Gateway gateway = rig.anotherGateway(name);
    PeerAddress address = gateway.openPeerPort(Rig.ANY_PORT, TOKEN).join();
    int port = gateway.serve(Rig.FUNCTION, Rig.route(route), Rig.ANY_PORT).join();
    gateway.setPods(Rig.FUNCTION, List.of(pod));
    gateway.setPeers(members.stream().map(Member::address).toList()).join();
    var member = new Member(gateway, address, port);
    members.add(member);
    return member;
  }

  private void stop(Member member) {
    members.remove(member);
    member.gateway().leave();
    member.gateway().drain().join();
    member.gateway().close();
  }

  private List<CompletableFuture<HttpResponse<String>>> wave(int each) {
    return members.stream()
        .flatMap(member -> IntStream.range(0, each).mapToObj(i -> Rig.post(member.port(), "hi")))
        .toList();
  }

  private static void assertAnswered(List<CompletableFuture<HttpResponse<String>>> responses) {
    assertThat(responses).map(r -> r.join().body()).containsOnly("hi from 127.0.0.1");
  }

  @Test
  void onePodWithALimitOfOneNeverHoldsTwoRequestsOfThreeGateways() {
    PodEndpoint pod = rig.pod("a", this::work);
    List.of("one", "two", "three").forEach(name -> join(name, pod));

    assertAnswered(wave(30));

    assertThat(mostAtPod).hasValue(1);
    assertThat(served).hasValue(90);
  }

  @Test
  void aRateLimitHoldsOverThreeGatewaysAndSaysWhenToReturn() {
    route = "'rateLimits':[{'rate':1000,'burst':100},{'rate':0.001,'burst':5}]";
    PodEndpoint pod = rig.pod("a", this::work);
    List.of("one", "two", "three").forEach(name -> join(name, pod));

    var refused =
        wave(10).stream().map(CompletableFuture::join).filter(r -> r.statusCode() == 429).toList();

    assertThat(served).hasValue(5);
    assertThat(refused)
        .hasSize(25)
        .allSatisfy(
            response -> {
              var headers = response.headers();
              assertThat(response.body()).contains("rate_limited");
              assertThat(headers.firstValueAsLong("retry-after").orElseThrow())
                  .isBetween(800L, 1000L);
              assertThat(headers.allValues("ratelimit-reset"))
                  .isEqualTo(headers.allValues("retry-after"));
              assertThat(headers.firstValue("ratelimit-remaining")).contains("0");
              assertThat(headers.firstValue("ratelimit-policy")).contains("5;w=5000");
            });
  }

  @Test
  void theLimitHoldsAndNothingIsLostWhileEachGatewayIsReplaced() {
    PodEndpoint pod = rig.pod("a", this::work);
    List.of("one", "two", "three").forEach(name -> join(name, pod));

    for (int round = 0; round < 6; round++) {
      var responses = wave(15);
      join("new-" + round, pod);
      members.get(0).gateway().leave();
      assertAnswered(responses);
      stop(members.get(0));
    }

    assertThat(mostAtPod).hasValue(1);
    assertThat(served).hasValue(6 * 45);
  }

  @Test
  void aNewHomeWaitsForTheSlotThatTheOldOneHolds() throws InterruptedException {
    var held = new HeldRequests();
    PodEndpoint pod = rig.pod("a", held);
    Member old = join("old", pod);
    var first = Rig.post(old.port(), "");
    held.awaitSeen(1);
    var second = Rig.post(old.port(), "");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);

    join("new", Rig.as(PodEndpoint.State.STARTING, pod));
    old.gateway().leave();
    rig.awaitLoad(
        load ->
            load.occupancy().waiting() == 1
                && load.occupancy().inFlight() == 0
                && load.pods().size() == 1);

    assertThat(held.seen).hasValue(1);
    held.answer(2, "done");
    assertThat(List.of(first, second)).allMatch(r -> r.join().body().equals("done"));
  }

  @Test
  void aWaitingRequestFollowsAHomeThatMovesManyTimes() {
    route = "'sloSeconds':60";
    PodEndpoint pod = rig.pod("a", this::work);
    PodEndpoint none = Rig.as(PodEndpoint.State.DRAINING, pod);
    Member home = join("gateway-0", none);
    var response = Rig.post(home.port(), "hi");

    for (int move = 1; move <= 5; move++) {
      String from = home.address().name();
      await().until(() -> waitingAt(from) == 1);
      Member next = join("gateway-" + move, none);
      home.gateway().leave();
      home = next;
    }
    home.gateway().setPods(Rig.FUNCTION, List.of(pod));

    assertAnswered(List.of(response));
    assertThat(rig.awaitVerdicts(1).sloMisses()).isZero();
    assertThat(rig.outcomes().abandoned()).isZero();
    assertThat(rig.count("requests")).isOne();
  }

  @Test
  void aRelayCountsTheRequestsThatDieWithTheHome() {
    route = "'sloSeconds':60";
    PodEndpoint none = Rig.as(PodEndpoint.State.DRAINING, rig.pod("a", this::work));
    Member relay = join("relay", none);
    Member home = join("home", none);
    relay.gateway().leave();
    var response = Rig.post(relay.port(), "hi");
    await().until(() -> waitingAt("home") == 1);

    home.gateway().close();

    assertThat(response.join().statusCode()).isEqualTo(502);
    rig.awaitRequests("default", "refused", 1);
    assertThat(rig.awaitVerdicts(1).sloMisses()).isOne();
  }

  /** Gives the home of a function that gets no requests. The other gateway is named "relay". */
  private Member homeAndRelayOfADrainingPod() {
    PodEndpoint pod = rig.pod("a", this::work);
    Member relay = join("relay", pod);
    Member home = join("home", pod);
    await().until(() -> relay.gateway().livePeers().join() == 1);
    relay.gateway().leave();

    for (Member member : List.of(relay, home)) {
      member.gateway().setPods(Rig.FUNCTION, List.of(Rig.as(PodEndpoint.State.DRAINING, pod)));
    }
    return home;
  }

  @Test
  void onlyTheHomeReportsAnIdleFunctionWhosePodDrains() {
    homeAndRelayOfADrainingPod();

    awaitReports("home", 1);
    rig.reports.clear();
    await().until(() -> reporters().size() >= 3);

    assertThat(reporters()).containsOnly("home");
  }

  @Test
  void aNewHomeCountsThePodsIdleTimeFromWhenItTookOver() {
    // Nothing is sent to it, but a pod that drains is reported.
    Member home = homeAndRelayOfADrainingPod();
    awaitReports("home", 2);

    long start = System.nanoTime();
    home.gateway().close();
    rig.reports.clear();
    awaitReports("relay", 1);

    assertThat(rig.reports)
        .filteredOn(sent -> sent.gateway().equals("relay"))
        .flatMap(sent -> sent.functions().values())
        .flatMap(LoadReport::pods)
        .map(PodLoad::idleSeconds)
        .isNotEmpty()
        .allMatch(idle -> idle <= (System.nanoTime() - start) / 1e9);
  }

  @Test
  void anIdleHomeReportsWhileAFormerHomeHoldsARequest() throws InterruptedException {
    var held = new HeldRequests();
    PodEndpoint pod = rig.pod("a", held);
    Member old = join("old", pod);
    var response = Rig.post(old.port(), "");
    held.awaitSeen(1);

    join("new", pod);
    old.gateway().leave();

    awaitReports("new", 2);
    held.answer(1, "done");
    assertThat(response.join().body()).isEqualTo("done");
  }

  private void awaitReports(String gateway, int count) {
    await().until(() -> reporters().stream().filter(gateway::equals).count() >= count);
  }

  private List<String> reporters() {
    return rig.reports.stream()
        .filter(sent -> !sent.functions().isEmpty())
        .map(GatewayReport::gateway)
        .toList();
  }

  @Test
  void theOthersTakeOverFromAHomeThatDies() {
    PodEndpoint pod = rig.pod("a", this::work);
    Member survivor = join("survivor", pod);
    Member home = join("home", pod);
    survivor.gateway().leave();
    assertAnswered(wave(2));

    members.remove(home);
    home.gateway().close();
    await().until(() -> survivor.gateway().livePeers().join() == 0);

    assertAnswered(wave(5));
  }

  @Test
  void aCallerWhoLeavesARelayLeavesTheQueueAtTheHome() throws IOException {
    PodEndpoint none = Rig.as(PodEndpoint.State.DRAINING, rig.deadPod("a"));
    Member relay = join("relay", none);
    join("home", none);
    relay.gateway().leave();
    Wire caller = rig.closing(new Wire(relay.port())).send("GET / HTTP/1.1\nHost: x\n\n");
    await().until(() -> waitingAt("home") == 1);

    caller.close();

    await().until(() -> waitingAt("home") == 0);
  }

  /** Together the calls would take more than the whole of the home's port for gateways. */
  @Test
  void oneFunctionsRelayedCallsLeaveRoomForAnothers() {
    route = "'timeoutSeconds':600";
    PodEndpoint none = Rig.as(PodEndpoint.State.DRAINING, rig.pod("a", this::work));
    Member relay = join("relay", none);
    Member home = join("home", none);
    home.gateway().serve("test/other", Rig.route(""), Rig.ANY_PORT).join();
    home.gateway().setPods("test/other", List.of(Rig.as(PodEndpoint.State.READY, none)));
    int other = relay.gateway().serve("test/other", Rig.route(""), Rig.ANY_PORT).join();
    relay.gateway().leave();
    var causes = new ConcurrentLinkedQueue<String>();

    var clients = List.of(grpcCalls(relay, 900, causes), grpcCalls(relay, 900, causes));
    await().until(() -> causes.size() + waitingAt("home") == 1800);

    assertAnswered(List.of(Rig.post(other, "hi")));
    assertThat(Set.copyOf(causes)).containsExactly("too_many_connections");
    assertThat(waitingAt("home")).isEqualTo(833);
    rig.awaitRequests("default", "refused", 1800 - 833);

    clients.forEach(client -> Rig.join(client.close()));
    await().until(() -> waitingAt("home") == 0);
    rig.closing(grpcCalls(relay, 1, causes)::close);
    await().until(() -> waitingAt("home") == 1);
  }

  private static HttpClient grpcCalls(Member member, int count, Queue<String> causes) {
    HttpClient client = Rig.http2Client();
    for (int i = 0; i < count; i++) {
      client
          .request(HttpMethod.POST, member.port(), "127.0.0.1", "/pkg.Service/Method")
          .compose(
              call ->
                  call.exceptionHandler(closed -> {})
                      .putHeader("content-type", "application/grpc")
                      .send("message"))
          .onSuccess(reply -> causes.add(reply.getHeader("sojourn-cause")));
    }
    return client;
  }

  @Test
  void aPodThatInheritsAGatewaysAddressIsNotTakenForIt() {
    Member member = join("one", rig.pod("a", this::work));
    var calls = new AtomicInteger();
    PodEndpoint heir =
        rig.pod(
            "heir",
            call -> {
              calls.incrementAndGet();
              call.response()
                  .end(
                      """
                      {"address":{"name":"gone","host":"127.0.0.1","port":%d},"incarnation":1,
                       "sequence":1,"phase":"MEMBER","defersTo":[],"held":{}}"""
                          .formatted(call.localAddress().port()));
            });

    var gone = new PeerAddress("gone", "127.0.0.1", heir.address().getPort());
    member.gateway().setPeers(List.of(gone)).join();
    member.gateway().leave();
    await().until(() -> calls.get() >= 2);

    assertThat(member.gateway().livePeers().join()).isZero();
    assertAnswered(wave(2));
  }

  private int waitingAt(String gateway) {
    return rig.reports.stream()
        .filter(r -> r.gateway().equals(gateway) && r.functions().containsKey(Rig.FUNCTION))
        .map(r -> r.functions().get(Rig.FUNCTION).occupancy().waiting())
        .reduce(-1, (earlier, later) -> later);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "secret 1 test/function", "00000000000000000000000000000000 1 test/function"})
  void thePeerPortServesNobodyWithoutTheCredential(String header) {
    Member member = join("one", rig.pod("a", this::work));

    var response =
        Rig.send(Rig.request(member.address().port(), "/").header("sojourn-relay", header));

    assertThat(response.join().statusCode()).isEqualTo(403);
    assertThat(served).hasValue(0);
  }
}
