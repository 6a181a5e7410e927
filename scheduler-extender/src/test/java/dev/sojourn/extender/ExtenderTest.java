package dev.sojourn.extender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.sojourn.extender.agent.SampleSender;
import dev.sojourn.extender.host.NodeSample;
import dev.sojourn.extender.learning.Learner;
import dev.sojourn.extender.placement.FunctionPod;
import dev.sojourn.extender.placement.Placer;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import dev.sojourn.runtime.InternalCall;
import dev.sojourn.runtime.Server;
import dev.sojourn.runtime.TokenFile;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtenderTest {
  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  private final Learner learner = new Learner();
  private final Placer placer = new Placer(ModelFile.shipped(), learner::profile);
  private TokenFile token;
  private Server server;
  private SampleSender agent;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    token = new TokenFile(Files.writeString(folder.resolve("token"), "secret\n"));
    server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    new Extender(placer, learner, () -> 0).serve(server, server, token, meters);
    agent = new SampleSender("127.0.0.1", server.port(), token, meters);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void answersInTheSchedulersWireFormat() throws IOException {
    agent.send(sample("busy", 1));
    agent.send(sample("idle", 0));

    String scores =
        post(
            Extender.PRIORITIZE_PATH,
            null,
            """
            {"Pod": {"metadata": {"name": "a", "uid": "1", "creationTimestamp": null},
                     "spec": {"containers": null}, "status": {}},
             "Nodes": null, "NodeNames": ["busy", "idle", "new"]}
            """);

    assertThat(scores)
        .isEqualTo(
            "[{\"Host\":\"busy\",\"Score\":0},{\"Host\":\"idle\",\"Score\":10},{\"Host\":\"new\",\"Score\":5}]");
  }

  @Test
  void anAgentReportsOnlyFunctionPods() throws IOException {
    placer.bound(
        new FunctionPod("function", "shop", "a", "shop/cart", "", "node", true, 0, 0, null), 0);

    agent.send(sample("node", 0.5));
    agent.send(sample("node", 0.5));

    assertThat(post("/usage", "Bearer secret", ""))
        .isEqualTo("{\"pods\":{\"function\":{\"cores\":0.5}}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "{",
        "{}",
        "{\"Pod\": {}, \"NodeNames\": []}",
        "{\"Pod\": 1}",
        "{\"Pod\": {\"metadata\": {\"uid\": \"1\"}, \"spec\": {}}, \"NodeNames\": [\"a\\\"\"]}"
      })
  void aMalformedCallIsRefusedAndCounted(String body) {
    assertThatIOException()
        .isThrownBy(() -> post(Extender.PRIORITIZE_PATH, null, body))
        .withMessageContaining("400");
    assertThat(meters.timer("sojourn.extender.prioritize", "outcome", "failed").count()).isOne();
  }

  @Test
  void samplesNeedTheTokenAndSaneValues() {
    String sample =
        """
        {"node": "a", "kernel": "", "cores": 1, "own": {"cpuTime": -1}, "machineWide": {}, "pods": {}}
        """;

    assertThatIOException()
        .isThrownBy(() -> post(SampleSender.PATH, "Bearer guess", sample))
        .withMessageContaining("401");
    assertThatIOException()
        .isThrownBy(() -> post(SampleSender.PATH, "Bearer secret", sample))
        .withMessageContaining("400");
    assertThat(placer.freshNodes(0)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/usage", SampleSender.PATH})
  void nobodyIsAdmittedWithoutTheTokenNorWhileItIsEmpty(String path) throws IOException {
    assertThatIOException().isThrownBy(() -> post(path, null, "")).withMessageContaining("401");

    Files.writeString(token.file(), "");
    assertThatIOException()
        .isThrownBy(() -> post(path, "Bearer ", ""))
        .withMessageContaining("code: 401");
  }

  @Test
  void anOversizedBodyIsRefused() {
    assertThatIOException()
        .isThrownBy(
            () -> post(Extender.PRIORITIZE_PATH, null, " ".repeat(Server.MAX_BODY_BYTES + 1)))
        .withMessageContaining("413");
  }

  private String post(String path, String authorization, String body) throws IOException {
    return new String(
        new InternalCall(
                InternalCall.address("127.0.0.1", server.port(), path), authorization, 60_000)
            .post(body.getBytes(UTF_8)),
        UTF_8);
  }

  private static NodeSample sample(String node, double cpu) {
    Usage usage = Usage.UNKNOWN.with(Statistic.CPU_TIME, cpu);
    return new NodeSample(
        node, node, 1, usage, Usage.UNKNOWN, Map.of("function", usage, "other", usage));
  }
}
