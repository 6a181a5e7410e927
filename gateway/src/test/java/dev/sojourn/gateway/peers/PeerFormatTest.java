package dev.sojourn.gateway.peers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.lease.Lease;
import dev.sojourn.dispatch.lease.LeaseNote;
import dev.sojourn.runtime.SharedToken;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Gateways of two versions run side by side in an upgrade, and must agree on these. */
class PeerFormatTest {
  @Test
  void readsAStateWithFieldsThatItDoesNotKnow() {
    String json =
        """
        {"address":{"name":"a","host":"10.0.0.1","port":9091},"incarnation":7,"sequence":3,
         "phase":"LEAVING","defersTo":[8],"held":{"shop/cart":{"cart-1":2}},"later":true}""";

    assertThat(PeerState.parse(json.getBytes(UTF_8)))
        .contains(
            new PeerState(
                new PeerAddress("a", "10.0.0.1", 9091),
                7,
                3,
                Phase.LEAVING,
                Set.of(8L),
                Map.of("shop/cart", Map.of("cart-1", 2)),
                Map.of(),
                Set.of()));
    assertThat(PeerState.parse("{}".getBytes(UTF_8))).isEmpty();
  }

  @Test
  void readsAndWritesLeases() {
    String json =
        """
        {"address":{"name":"a","host":"10.0.0.1","port":9091},"incarnation":7,"sequence":3,\
        "phase":"MEMBER","defersTo":[8],"held":{},"leases":{"shop/cart":{\
        "traffic":{"entered":300.0,"served":290.0,"present":3.5,"streams":0.0,"judged":290,"missed":1},\
        "holding":{"slots":{},"rate":0},"grants":{"b":{"slots":{"cart-1":8},"rate":500}},\
        "serial":41,"seen":{"c":12},"tokens":[9.5]}},"unreached":["c"]}""";

    PeerState state = PeerState.parse(json.getBytes(UTF_8)).orElseThrow();

    assertThat(state.leases().values())
        .singleElement()
        .extracting(LeaseNote::grants)
        .isEqualTo(Map.of("b", new Lease(Map.of("cart-1", 8), 500)));
    assertThat(new String(state.toJson(), UTF_8)).isEqualTo(json);
  }

  @Test
  void spreadsFunctionsEvenlyByAFixedHash() {
    long atFirst =
        IntStream.range(0, 1000)
            .filter(
                i -> Rendezvous.weight("gw-1", "n/f" + i) > Rendezvous.weight("gw-2", "n/f" + i))
            .count();

    assertThat(atFirst).isBetween(450L, 550L);
    assertThat(Rendezvous.weight("gw-1", "n/f")).isEqualTo(0x3f0651b370aeed94L);
  }

  @Test
  void aCredentialOpensOnlyTheGatewayThatItIsFor() {
    var token = new SharedToken("token");
    String header = new Relayed("shop/cart", 1, "east").toHeader(token.credentialFor("a"));

    assertThat(Relayed.parse(header, token.credentialFor("a")))
        .isEqualTo(new Relayed("shop/cart", 1, "east"));
    assertThat(Relayed.parse(header, token.credentialFor("b"))).isNull();
  }
}
