package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.peers.PeerAddress;
import dev.sojourn.reports.GatewayReport;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetSocket;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Leases and the agreement on a home, over real connections. LeasingTest has the rules in full. */
class LeasesTest {
  private static final String TOKEN = "secret";

  private record Member(Gateway gateway, PeerAddress address, int port, Door door) {}

  /**
   * Stands before a gateway's port for gateways. While it is shut, that gateway can only call out.
   */
  private static final class Door {
    private final NetClient client = Rig.VERTX.createNetClient();
    private final Set<NetSocket> open = ConcurrentHashMap.newKeySet();
    private final NetServer server =
        Rig.join(Rig.VERTX.createNetServer().connectHandler(this::pass).listen(0, "127.0.0.1"));
    private volatile int target;
    private volatile boolean shut;

    int standBefore(int port) {
      target = port;
      return server.actualPort();
    }

    private void pass(NetSocket outer) {
      open.add(outer);
      if (shut) {
        outer.close();
        return;
      }
      outer.pause();
      client
          .connect(target, "127.0.0.1")
          .onFailure(refused -> outer.close())
          .onSuccess(
              inner -> {
                outer.pipeTo(inner);
                inner.pipeTo(outer);
              });
    }

    void shut() {
      shut = true;
      open.forEach(NetSocket::close);
    }
  }

  @AutoClose final Rig rig = new Rig();
  private final List<Member> members = new ArrayList<>();
  private final AtomicInteger atPod = new AtomicInteger();
  private final AtomicInteger mostAtPod = new AtomicInteger();
  private final PodEndpoint pod = rig.pod("a", this::work);

  private void work(HttpServerRequest request) {
    mostAtPod.accumulateAndGet(atPod.incrementAndGet(), Math::max);
    Rig.VERTX.setTimer(
        1,
        fired -> {
          atPod.decrementAndGet();
          request.response().end("done");
        });
  }

  private Member join(String name, String route) {
    Gateway gateway = rig.anotherGateway(name);
    var door = new Door();
    rig.closing(door.server::close);
    rig.closing(door.client::close);
    PeerAddress address = gateway.openPeerPort(Rig.ANY_PORT, TOKEN, door::standBefore).join();
    int port = gateway.serve(Rig.FUNCTION, Rig.route(route), Rig.ANY_PORT).join();
    gateway.setPods(Rig.FUNCTION, List.of(pod));
    gateway.setPeers(members.stream().map(Member::address).toList()).join();
    members.add(new Member(gateway, address, port, door));
    return members.get(members.size() - 1);
  }

  /** Sends through every gateway, and gives the statuses. */
  private List<Integer> wave(int each) {
    var responses =
        members.stream()
            .flatMap(member -> IntStream.range(0, each).mapToObj(i -> Rig.post(member.port(), "")))
            .toList();
    return responses.stream().map(response -> response.join().statusCode()).toList();
  }

  private Set<String> gatewaysThatServed() {
    return rig.reports.stream()
        .filter(
            report ->
                report.functions().values().stream()
                    .anyMatch(load -> load.outcomes().latency().count() > 0))
        .map(GatewayReport::gateway)
        .collect(Collectors.toSet());
  }

  private Member homeOfAQuietFunction() {
    // The newcomer goes first, as the other may not have heard yet that the home moves.
    for (int i = members.size() - 1; i >= 0; i--) {
      assertThat(Rig.post(members.get(i).port(), "").join().statusCode()).isEqualTo(200);
    }
    await().until(() -> !gatewaysThatServed().isEmpty());
    String home = gatewaysThatServed().iterator().next();
    return members.stream()
        .filter(member -> member.address().name().equals(home))
        .findAny()
        .orElseThrow();
  }

  @Test
  void theLimitHoldsAndAllAreServedWhileTheHomeCanCallButNotBeCalled() {
    List.of("one", "two").forEach(name -> join(name, "'concurrency':1"));
    Member home = homeOfAQuietFunction();
    Member other = members.get(1 - members.indexOf(home));

    home.door().shut();
    await()
        .until(() -> wave(5).size() == 10 && gatewaysThatServed().contains(other.address().name()));
    assertThat(wave(20)).containsOnly(200);

    home.door().shut = false;
    rig.reports.clear();
    await()
        .until(() -> wave(5).size() == 10 && gatewaysThatServed().contains(home.address().name()));
    assertThat(mostAtPod).hasValue(1);
  }

  @Test
  void aRateLimitsBucketOutlivesItsHome() {
    List.of("one", "two").forEach(name -> join(name, "'rateLimits':[{'rate':0.001,'burst':6}]"));
    Member home = homeOfAQuietFunction();
    rig.reports.clear();
    await()
        .until(
            () ->
                rig.reports.stream()
                        .filter(report -> report.gateway().equals(home.address().name()))
                        .count()
                    >= 3);

    members.remove(home);
    home.gateway().close();
    await().until(() -> members.get(0).gateway().livePeers().join() == 0);

    assertThat(wave(10)).filteredOn(status -> status == 200).hasSize(4);
  }

  /**
   * It needs a machine that carries 200 requests a second at some time, and is therefore extended.
   */
  @Test
  @EnabledIfEnvironmentVariable(named = "SOJOURN_EXTENDED", matches = "1")
  void bothGatewaysServeABusyFunctionWithinItsLimit() throws Exception {
    List.of("one", "two").forEach(name -> join(name, "'concurrency':16,'sloSeconds':30"));

    var callers = Executors.newCachedThreadPool();
    rig.closing(callers::shutdownNow);
    var enough = new AtomicBoolean();
    var sent = new ArrayList<Future<Integer>>();
    for (int i = 0; i < 40; i++) {
      int port = members.get(i % 2).port();
      sent.add(callers.submit(() -> keepSending(port, enough)));
    }

    await().atMost(Duration.ofMinutes(3)).until(() -> gatewaysThatServed().size() == 2);
    enough.set(true);

    int all = 0;
    for (Future<Integer> requests : sent) {
      all += requests.get();
    }
    rig.awaitRequests("default", "served", all);
    assertThat(mostAtPod).hasValueLessThanOrEqualTo(16);
  }

  private static int keepSending(int port, AtomicBoolean enough) throws IOException {
    int sent = 0;
    for (; !enough.get(); sent += 50) {
      Rig.sendPipelined(port, 50);
    }
    return sent;
  }
}
