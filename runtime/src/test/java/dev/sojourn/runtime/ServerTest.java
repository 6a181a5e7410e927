package dev.sojourn.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();
  private static final int TIMEOUT_MILLIS = 60_000;

  @AutoClose private final Server server = new Server(new InetSocketAddress(HERE, 0));

  ServerTest() throws IOException {}

  @Test
  void isAliveAndScrapedBeforeItIsReady() throws IOException {
    var ready = new AtomicBoolean();
    var meters = Probes.newMeters();
    meters.counter("sojourn.calls").increment();
    server.probes(new Probes(ready::get, meters));

    assertThat(get("/healthz")).isEqualTo("ok\n");
    assertThat(get("/metrics")).contains("sojourn_calls_total 1");
    assertThatIOException().isThrownBy(() -> get("/readyz")).withMessageContaining("code: 503");
    ready.set(true);
    assertThat(get("/readyz")).isEqualTo("ok\n");
  }

  @Test
  void aGuardedRouteOpensOnlyToTheSecretThatIsMountedNow(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("token");
    server.route("/echo", Json.CONTENT_TYPE, new TokenFile(file), body -> body);
    InternalCall call = new SharedToken("first").call(HERE, server.port(), "/echo", TIMEOUT_MILLIS);
    byte[] body = {1};

    assertThatIOException().isThrownBy(() -> call.post(body)).withMessageContaining("code: 401");
    Files.writeString(file, "first\n");
    assertThat(call.post(body)).isEqualTo(body);
    for (String replaced : new String[] {"second", "\n"}) {
      Files.writeString(file, replaced);
      assertThatIOException().isThrownBy(() -> call.post(body)).withMessageContaining("code: 401");
    }
  }

  private String get(String path) throws IOException {
    var address = InternalCall.address(HERE.getHostAddress(), server.port(), path);
    try (InputStream body = new InternalCall(address, null, TIMEOUT_MILLIS).get()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
