package dev.sojourn.operator.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientApiTest {
  private final AtomicReference<JsonNode> posted = new AtomicReference<>();

  @Test
  void anEvictionIsADryRunForTheVeryPod() throws IOException {
    evict(201);

    assertThat(posted.get().at("/apiVersion").asText()).isEqualTo("policy/v1");
    assertThat(posted.get().at("/deleteOptions/preconditions/uid").asText()).isEqualTo("uid-7");
    assertThat(posted.get().at("/deleteOptions/dryRun/0").asText()).isEqualTo("All");
  }

  @ParameterizedTest
  @ValueSource(ints = {404, 429})
  void anEvictionThatDidNotHappenThrowsTheServersStatus(int code) {
    assertThatThrownBy(() -> evict(code))
        .isInstanceOfSatisfying(
            KubernetesClientException.class, e -> assertThat(e.getCode()).isEqualTo(code));
  }

  private void evict(int code) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/api/v1/namespaces/shop/pods/app-1/eviction",
        exchange -> {
          posted.set(new ObjectMapper().readTree(exchange.getRequestBody()));
          byte[] body =
              "{\"kind\":\"Status\",\"apiVersion\":\"v1\",\"code\":%d}"
                  .formatted(code)
                  .getBytes(UTF_8);
          exchange.sendResponseHeaders(code, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    Config config = Config.empty();
    config.setMasterUrl("http://127.0.0.1:" + server.getAddress().getPort() + "/");
    config.setRequestRetryBackoffLimit(0);
    Pod pod = Samples.readyPod("app-1", Map.of(), "10.0.0.1");
    pod.getMetadata().setUid("uid-7");
    try (KubernetesClient client = new KubernetesClientBuilder().withConfig(config).build()) {
      new ClientApi(client, new SimpleMeterRegistry()).checkEviction(pod);
    } finally {
      server.stop(0);
    }
  }
}
