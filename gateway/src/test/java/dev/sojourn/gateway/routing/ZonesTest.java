package dev.sojourn.gateway.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.peers.PeerAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ZonesTest {
  @AutoClose private final Rig rig = new Rig();
  private final List<PeerAddress> peers = new ArrayList<>();

  private static PodEndpoint inOwnZone(PodEndpoint pod) {
    return new PodEndpoint(
        pod.name(), pod.address(), false, pod.state(), pod.probes(), pod.name(), "");
  }

  private int gatewayIn(String zone, List<PodEndpoint> pods) {
    Gateway gateway = rig.anotherGateway(zone, zone);
    PeerAddress address = gateway.openPeerPort(Rig.ANY_PORT, "secret").join();
    int port =
        gateway
            .serve(Rig.FUNCTION, Rig.route("'concurrency':1,'zoneAffinity':true"), Rig.ANY_PORT)
            .join();
    gateway.setPods(Rig.FUNCTION, pods);
    gateway.setPeers(peers).join();
    peers.add(address);
    return port;
  }

  private double answers(String zone) {
    var counter = rig.meters.find("sojourn.gateway.zone.responses").tag("zone", zone).counter();
    return counter == null ? 0 : counter.count();
  }

  @Test
  void aRequestStaysInTheZoneThatItEnteredUntilThatIsFull() throws InterruptedException {
    HeldRequests east = new HeldRequests();
    HeldRequests west = new HeldRequests();
    var pods = List.of(inOwnZone(rig.pod("east", east)), inOwnZone(rig.pod("west", west)));
    int eastPort = gatewayIn("east", pods);
    int westPort = gatewayIn("west", pods);

    for (int i = 0; i < 4; i++) {
      var response = Rig.post(i < 2 ? westPort : eastPort, "");
      (i < 2 ? west : east).answer(1, "own");
      assertThat(response.join().body()).isEqualTo("own");
    }
    var both = List.of(Rig.post(eastPort, ""), Rig.post(eastPort, ""));
    west.answer(1, "spilled");
    east.answer(1, "own");

    assertThat(both)
        .map(response -> response.join().body())
        .containsExactlyInAnyOrder("own", "spilled");
    await().until(() -> answers("own") == 5 && answers("other") == 1);
  }
}
