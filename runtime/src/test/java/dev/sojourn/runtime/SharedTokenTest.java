package dev.sojourn.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class SharedTokenTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final SharedToken token = new SharedToken("secret");

  /** Two versions run side by side in an upgrade. The values are from another HMAC program. */
  @Test
  void credentialsAndProofsKeepTheirValues() throws IOException {
    InternalCall call =
        token.call(InetAddress.getByAddress(new byte[] {10, 0, 0, 1}), 9090, "/", 1);

    assertThat(call.authorization()).isEqualTo("Bearer ae0213d931e36fafdf91b999780148c3");
    assertThat(call.proof()).isEqualTo("6132bc0491d1912c23387f1c3da92353");
    assertThat(token.credentialFor("gw-1")).isEqualTo("0a844eb1798ce0f7c58cae5a0ecd2abb");
  }

  @Test
  void peopleMaySendTheSecretItself() {
    assertThat(token.admits("Bearer secret", HERE)).isTrue();
    assertThat(token.admits("Bearer guess", HERE)).isFalse();
    assertThat(token.admits(null, HERE)).isFalse();
  }

  @Test
  void aStandInLearnsNothingThatOpensAnotherAndIsNotBelieved() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    HttpServer standIn = HttpServer.create(new InetSocketAddress(HERE, 0), 0);
    standIn.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String given = exchange.getRequestHeaders().getFirst("Authorization");
            seen.add(given);
            if (exchange.getRequestMethod().equals("GET")) {
              exchange.getResponseHeaders().set(SharedToken.PROOF_HEADER, given.substring(7));
            }
            exchange.sendResponseHeaders(200, -1);
          }
        });
    standIn.start();
    try {
      InternalCall call = token.call(HERE, standIn.getAddress().getPort(), "/", 60_000);
      assertThatIOException().isThrownBy(call::get).withMessageContaining("without proof");
      assertThatIOException()
          .isThrownBy(() -> call.post(new byte[0]))
          .withMessageContaining("without proof");
    } finally {
      standIn.stop(0);
    }

    InetAddress elsewhere = InetAddress.getByAddress(new byte[] {10, 0, 0, 1});
    assertThat(seen)
        .hasSize(2)
        .noneMatch(given -> given.contains("secret"))
        .noneMatch(given -> token.admits(given, elsewhere))
        .allMatch(given -> token.admits(given, HERE));
  }
}
