package dev.sojourn.extender.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Json;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.SharedToken;
import dev.sojourn.runtime.TokenFile;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleSenderTest {
  private final Map<String, Set<String>> heard = new ConcurrentHashMap<>();

  @Test
  void eachExtenderHearsOfItsOwnPodsAndAnImpostorOfNone(@TempDir Path folder) throws IOException {
    TokenFile token = new TokenFile(Files.writeString(folder.resolve("token"), "secret"));
    Usage none = Usage.UNKNOWN;
    var sample = new NodeSample("node", "", 1, none, none, Map.of("function", none, "other", none));
    try (Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
      var sender = new SampleSender("127.0.0.1", server.port(), token, new SimpleMeterRegistry());
      List<InternalCall> extenders =
          List.of(
              extender(server, "/impostor", null, List.of("other")),
              extender(server, "/leading", token, List.of("function")),
              extender(server, "/starting", token, List.of()));

      sender.send(sample, extenders);
      sender.send(sample, extenders);
    }

    assertThat(heard)
        .isEqualTo(
            Map.of("/impostor", Set.of(), "/leading", Set.of("function"), "/starting", Set.of()));
  }

  private InternalCall extender(Server server, String path, TokenFile guard, List<String> wanted) {
    server.route(
        path,
        Json.CONTENT_TYPE,
        guard,
        body -> {
          heard.put(path, Json.read(body, NodeSample.class).pods().keySet());
          return Json.write(wanted);
        });
    return new SharedToken("secret")
        .call(InetAddress.getLoopbackAddress(), server.port(), path, 60_000);
  }
}
