package dev.sojourn.operator.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.crds.Names;
import dev.sojourn.operator.cluster.FakeCluster;
import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.runtime.SharedToken;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class GatewayFeedsTest {
  @Test
  void believesOnlyAGatewayWithTheTokenAndDialsAgainAfterABrokenStream() throws IOException {
    var report = new GatewayReport("a", false, Map.of("shop/app", Samples.load(1, 7, 1, 0)));
    byte[] stream = (new ObjectMapper().writeValueAsString(report) + "\nbroken\n").getBytes(UTF_8);
    byte[] forged =
        (new ObjectMapper().writeValueAsString(new GatewayReport("a", false, Map.of())) + "\n")
            .getBytes(UTF_8);
    var token = new SharedToken("secret");
    var calls = new AtomicInteger();
    HttpServer gateway =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gateway.createContext(
        "/reports",
        exchange -> {
          try (exchange) {
            InetAddress own = exchange.getLocalAddress().getAddress();
            String given = exchange.getRequestHeaders().getFirst("Authorization");
            boolean admitted = token.admits(given, own) && !given.contains("secret");
            // The first answer is an impostor's.
            boolean genuine = calls.incrementAndGet() > 1;
            if (genuine) {
              exchange.getResponseHeaders().set(SharedToken.PROOF_HEADER, token.proofOf(own));
            }
            exchange.sendResponseHeaders(admitted ? 200 : 401, 0);
            exchange.getResponseBody().write(genuine ? stream : forged);
          }
        });
    gateway.start();
    var cluster = new FakeCluster();
    cluster.put(
        Samples.readyPod(
            "a", Names.GATEWAY_LABELS, gateway.getAddress().getAddress().getHostAddress()));
    List<GatewayReport> heard = new CopyOnWriteArrayList<>();

    try (var feeds =
        new GatewayFeeds(
            cluster.view.gateways(), gateway.getAddress().getPort(), token, heard::add)) {
      assertThat(feeds.refresh()).containsExactly("a");
      await().atMost(Duration.ofSeconds(60)).until(() -> heard.size() >= 2);
    } finally {
      gateway.stop(0);
    }
    assertThat(heard).containsOnly(report);
  }
}
