package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.gateway.peers.PeerAddress;
import dev.sojourn.gateway.telemetry.TelemetrySettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AccessLogTest {
  private static final TelemetrySettings ON = new TelemetrySettings(true, null, 0);

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  @AutoClose final Rig rig = new Rig(ON, out);

  private List<JsonNode> lines(int count) throws IOException {
    await().until(() -> out.toString(UTF_8).lines().count() >= count);
    List<JsonNode> lines =
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(out.toByteArray())
            .readAll();
    assertThat(lines).hasSize(count);
    return lines;
  }

  private static Map<String, String> texts(JsonNode line) {
    return line.propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, field -> field.getValue().asText()));
  }

  @Test
  void tellsWhereARequestSpentItsTime() throws IOException {
    rig.serve("");
    var response =
        Rig.send(
            Rig.request(rig.port, "/cart?token=secret")
                .header("x-request-id", "r-1")
                .header("x-forwarded-for", "10.0.0.9"));
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.setPods(rig.pod("a", request -> request.response().setStatusCode(201).end("made")));
    response.join();

    JsonNode line = lines(1).get(0);

    assertThat(texts(line))
        .containsAllEntriesOf(
            Map.of(
                "namespace",
                "test",
                "function",
                "function",
                "method",
                "GET",
                "path",
                "/cart",
                "client",
                "127.0.0.1",
                "requestId",
                "r-1",
                "status",
                "201",
                "outcome",
                "served",
                "pod",
                "a",
                "class",
                "default"));
    assertThat(line.get("coldStartSeconds").asDouble()).isPositive();
    double parts =
        Stream.of("batchSeconds", "coldStartSeconds", "queueSeconds", "podSeconds")
            .mapToDouble(name -> line.get(name).asDouble())
            .sum();
    assertThat(parts).isCloseTo(line.get("sloSeconds").asDouble(), within(1e-5));
  }

  @Test
  void tellsOfRefusalsAndOfCallersWhoLeave() throws IOException {
    rig.serve("'rateLimits':[{'rate':0.001,'burst':1}]");
    Wire leaver = rig.wire().send("GET /left HTTP/1.1\nHost: x\n\n");
    rig.awaitLoad(load -> load.occupancy().waiting() == 1);
    rig.get("/limited").join();
    leaver.close();

    List<JsonNode> lines = lines(2);

    assertThat(texts(lines.get(0)))
        .containsAllEntriesOf(
            Map.of("status", "429", "outcome", "rate_limited", "cause", "rate_limited"));
    assertThat(texts(lines.get(1)))
        .containsEntry("outcome", "abandoned")
        .doesNotContainKeys("status", "pod");
  }

  @Test
  void aCallersTextStaysText() throws IOException {
    rig.serve("", rig.pod("a", request -> request.response().end()));
    String agent = "\",\"status\":500}\\n${jndi:x}\t%n\u0085\u009b31m";

    try (var caller = new Socket(InetAddress.getLoopbackAddress(), rig.port)) {
      caller
          .getOutputStream()
          .write(
              ("GET /"
                      + "x".repeat(2000)
                      + " HTTP/1.1\r\nHost: x\r\nUser-Agent: "
                      + agent
                      + "\r\n\r\n")
                  .getBytes(ISO_8859_1));
      JsonNode line = lines(1).get(0);

      assertThat(texts(line)).containsEntry("userAgent", agent).containsEntry("status", "200");
      assertThat(line.get("path").asText()).hasSize(512);
      assertThat(out.toString(UTF_8)).matches("[ -~]+\n");
    }
  }

  @Test
  void aRelayedRequestHasOneLine() throws IOException {
    PodEndpoint pod = rig.pod("a", request -> request.response().end());
    var addresses = new ArrayList<PeerAddress>();
    var ports = new ArrayList<Integer>();
    for (String name : List.of("one", "two")) {
      Gateway gateway = rig.anotherGateway(name);
      addresses.add(gateway.openPeerPort(Rig.ANY_PORT, "secret").join());
      ports.add(gateway.serve(Rig.FUNCTION, Rig.route(""), Rig.ANY_PORT).join());
      gateway.setPods(Rig.FUNCTION, List.of(pod));
      gateway.setPeers(addresses).join();
    }

    // The newcomer goes first: once it has served or relayed, both know the home.
    Rig.post(ports.get(1), "").join();
    Rig.post(ports.get(0), "").join();
    rig.awaitAWholeSecond();

    assertThat(rig.count("relayed")).isPositive();
    assertThat(lines(2)).allMatch(line -> line.get("outcome").asText().equals("served"));
  }

  @Test
  void anOutputThatIsNotReadHoldsUpNoRequest() throws Exception {
    var unblocked = new CompletableFuture<Void>();
    var blocked =
        new OutputStream() {
          @Override
          public void write(int ignored) {
            unblocked.join();
          }
        };
    try (var stuck = new Rig(ON, blocked)) {
      stuck.serve(
          "'rateLimits':[{'rate':0.001,'burst':1}]",
          stuck.pod("a", request -> request.response().end()));

      Rig.sendPipelined(stuck.port, 4500);

      assertThat(stuck.count("telemetry.dropped", "signal", "access_log"))
          .isBetween(4500L - 4096 - 65, 4500L - 4096);
      unblocked.complete(null);
    }
  }
}
