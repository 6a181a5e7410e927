package dev.sojourn.cli.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.cli.Invocation;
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

class ExplainCommandTest {
  /** 36 requests a second of about 100 ms each, one at a time: four pods carry them, barely. */
  private static final String FUNCTION =
      """
      {"apiVersion": "sojourn.dev/v1alpha1", "kind": "FunctionService",
       "metadata": {"name": "hello", "namespace": "shop", "generation": 2},
       "spec": {"slo": {"latency": "300ms", "percentile": 95}, "scaling": {"minReplicas": 9},
                "template": {"spec": {"containers": [{"name": "app"}]}}},
       "status": {"observedGeneration": 2, "replicas": 9, "readyReplicas": 8,
         "conditions": [{"type": "Ready", "status": "True", "message": "All is well."},
                        {"type": "ScalingLimited", "status": "True", "message": "The quota is used up."}],
         "decision": {"replicas": 9, "reason": "minReplicas is 9.", "requestRate": 36,
                      "observedLatency": "160ms", "concurrency": 1, "sloAttainable": true},
         "profile": {"version": 1, "serviceTime": 0.1, "serviceTimeCv": 0.3, "parallelism": 1,
                     "contention": 0, "podStart": 2, "keepWarm": 600}}}
      """;

  private static final String PODS =
      """
      {"apiVersion": "v1", "kind": "PodList", "items": [
        {"metadata": {"name": "hello-a", "annotations": {"sojourn.dev/placement": "It is the idlest."}},
         "spec": {"nodeName": "node-2"}},
        {"metadata": {"name": "hello-b"}, "spec": {"nodeName": "node-1", "schedulerName": "default-scheduler"}},
        {"metadata": {"name": "hello-pending"}, "spec": {}}]}
      """;

  private static final Map<String, String> OBJECTS =
      Map.of(
          "/apis/sojourn.dev/v1alpha1/namespaces/shop/functionservices/hello", FUNCTION,
          "/api/v1/namespaces/shop/pods?labelSelector=sojourn.dev/function=hello", PODS);

  private HttpServer api;
  private String kubeconfig;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    api = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    api.createContext("/", ExplainCommandTest::answer);
    api.start();
    String config =
        """
        current-context: test
        clusters: [{name: test, cluster: {server: "http://127.0.0.1:%d"}}]
        contexts: [{name: test, context: {cluster: test, namespace: shop}}]
        """
            .formatted(api.getAddress().getPort());
    kubeconfig = "--kubeconfig=" + Files.writeString(folder.resolve("config"), config);
  }

  @AfterEach
  void stop() {
    api.stop(0);
  }

  @Test
  void tellsWhyWhereAndWhatWouldBeCheaper() {
    assertThat(Invocation.of("explain", "fn/hello", kubeconfig).out())
        .contains(
            "hello in namespace shop has 8 of 9 pods ready.",
            "The quota is used up.",
            "The last decision: minReplicas is 9.",
            "At 36 requests a second, 160ms is observed.",
            "hello-a   node-2   It is the idlest.",
            "Chosen by default-scheduler",
            "would need 5 pods. minReplicas keeps 9; lower it.",
            "An SLO of 600ms would need 4 pods in place of 5.",
            "Requests that took 20% less time would need 4 pods in place of 5.")
        .doesNotContain("All is well", "hello-pending");
  }

  @Test
  void givesTheSameAsJson() {
    JsonNode result = Invocation.of("explain", "hello", kubeconfig, "-o=json").json();

    assertThat(result.at("/placements/0/node").asText()).isEqualTo("node-2");
    assertThat(result.get("savings")).hasSize(3);
  }

  @Test
  void namesWhatIsMissing() {
    assertThat(Invocation.of("explain", "hello", "-n", "other", kubeconfig).refusal())
        .endsWith("no FunctionService hello in namespace other");
    assertThat(Invocation.of("explain", "hello", "--context=prod", kubeconfig).refusal())
        .endsWith("no context named prod");
    assertThat(Invocation.of("explain", "../secrets", kubeconfig).refusal())
        .contains("is not a name");
  }

  private static void answer(HttpExchange exchange) throws IOException {
    String query = exchange.getRequestURI().getQuery();
    String object =
        OBJECTS.get(exchange.getRequestURI().getPath() + (query == null ? "" : "?" + query));
    try (exchange) {
      exchange.sendResponseHeaders(object == null ? 404 : 200, 0);
      exchange.getResponseBody().write((object == null ? "{}" : object).getBytes(UTF_8));
    }
  }
}
