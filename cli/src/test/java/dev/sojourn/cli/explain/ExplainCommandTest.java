package dev.sojourn.cli.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sojourn.cli.Invocation;
import dev.sojourn.crds.FunctionService;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
                        {"type": "SpillOverFragile", "status": "False", "message": "The zones are calm."},
           {"type": "Stalled", "status": "True", "message": "The quota is used up."}],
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

  /** Its field {@code later} stands for one that a later release adds. */
  private static final String FAILING =
      """
      {"apiVersion": "sojourn.dev/v1alpha1", "kind": "FunctionService",
       "metadata": {"name": "till", "namespace": "shop", "generation": 1},
       "spec": {"slo": {"latency": "300ms", "percentile": 99},
                "requestClasses": [{"name": "report", "pathPrefix": "/report", "slo": {"latency": "2s"}}],
                "template": {"spec": {"containers": [{"name": "app"}]}}},
       "status": {"observedGeneration": 1, "replicas": 2, "readyReplicas": 2, "later": 1,
         "conditions": [{"type": "SloMet", "status": "False", "reason": "Errors", "message": "Pods fail."}],
         "decision": {"replicas": 2, "reason": "Holding.", "requestRate": 14, "sloAttainable": true,
           "concurrency": 4, "streamSlots": 30, "missRatio": 0.1, "errorRatio": 0.08,
           "requestClasses": [
             {"name": "report", "sloMet": false, "requestRate": 2, "missRatio": 0.7, "errorRatio": 0.56,
              "observedLatency": "2.5s", "serviceTime": "800ms"},
             {"name": "default", "sloMet": true, "requestRate": 12, "missRatio": 0, "errorRatio": 0}]}}}
      """;

  private static final Map<String, String> OBJECTS =
      Map.of(
          "/apis/sojourn.dev/v1alpha1/namespaces/shop/functionservices/hello", FUNCTION,
          "/apis/sojourn.dev/v1alpha1/namespaces/shop/functionservices/till", FAILING,
          "/api/v1/namespaces/shop/pods?labelSelector=sojourn.dev/function=till", PODS,
          "/api/v1/namespaces/shop/pods?labelSelector=sojourn.dev/function=hello", PODS);

  private static final String DECIDED = "\"decision\": {\"replicas\": ";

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
        .doesNotContain("All is well", "calm", "hello-pending");
  }

  @Test
  void aRolloutHasASectionAndItsMessageStandsOnce() {
    String rollout =
        """
        "rollout": {"phase": "Testing", "stable": "a1", "candidate": "b2", "percent": 20,
                    "message": "The quota is used up."},
        """;

    assertThat(explain(DECIDED, rollout + DECIDED).text())
        .contains(
            "Its rollout\n  Testing: revision b2 takes 20% of the requests, and revision a1 the rest.")
        .containsOnlyOnce("The quota is used up.");
  }

  @Test
  void givesTheSameAsJson() {
    JsonNode result = Invocation.of("explain", "hello", kubeconfig, "-o=json").json();

    assertThat(result.at("/placements/0/node").asText()).isEqualTo("node-2");
    assertThat(result.get("savings")).hasSize(3);
  }

  @Test
  void aMissedSloAndItsCauseComeFirstAndEachClassHasARow() {
    String text = Invocation.of("explain", "till", kubeconfig).out();

    assertThat(text)
        .startsWith("till misses its SLO (Errors).\n  Pods fail.\n")
        .containsOnlyOnce("Pods fail.")
        .contains("10% missed the SLO and 8% got an error.", "a pod may hold 30 streams");
    assertThat(text.replaceAll(" +", " "))
        .contains("report 2s@99 no 2 2.5s 70% 56% 800ms", "default 300ms@99 yes 12 - 0% 0% -");
  }

  @Test
  void theVerdictIsInTheJsonAndIsNullWhileUnknown() {
    JsonNode failing = Invocation.of("explain", "till", kubeconfig, "-o=json").json();

    assertThat(failing.get("sloMet").toString()).isEqualTo("false");
    assertThat(failing.get("cause").asText()).isEqualTo("Errors");
    assertThat(failing.get("errorRatio").asDouble()).isEqualTo(0.08);
    assertThat(failing.at("/requestClasses/0/serviceTime").asDouble()).isEqualTo(0.8);
    assertThat(failing.at("/problems/0").asText()).isEqualTo("Pods fail.");
    assertThat(
            Invocation.of("explain", "hello", kubeconfig, "-o=json").json().get("sloMet").isNull())
        .isTrue();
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

  @Test
  void theOtherClusterCommandsChooseTheirClusterInTheSameWay() {
    assertThat(
            Invocation.of("profile", "../examples/thumbnails.yaml", "--context=prod", kubeconfig)
                .refusal())
        .endsWith("no context named prod");
    assertThat(Invocation.of("model", "retrain", kubeconfig).out()).contains("0 rows are recorded");
  }

  @Test
  void fragileZonesAreAProblem() {
    assertThat(
            explain(
                    "\"False\", \"message\": \"The zones are calm",
                    "\"True\", \"message\": \"Fragile")
                .problems())
        .contains("Fragile.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "minReplicas": 9} | "paused": true}  | would need 5 pods. Scaling is paused
          "minReplicas": 9} | "minReplicas": 0} | would need 5 pods. The rest cover changes of load
          "Stalled"         | "ScalingLimited" | would need 5 pods. The replicas that were found stay until
          "requestRate": 36 | "requestRate": 0 | It is idle. minReplicas keeps 9
          """)
  void namesWhatReallyKeepsTheSparePods(String from, String to, String advice) {
    assertThat(explain(from, to).savings()).first().asString().contains(advice);
  }

  @Test
  void aRecommendationIsComparedWithThePodsThatRun() {
    assertThat(
            explain("\"minReplicas\": 9}", "\"recommendOnly\": true}", DECIDED + 9, DECIDED + 0)
                .savings())
        .containsExactly("Without recommendOnly, Sojourn would run 0 pods in place of 9.");
  }

  @ParameterizedTest
  @CsvSource({"false, 'and once workloadRef.trafficMoved is set, Sojourn'", "true, Sojourn"})
  void anAttachedDeploymentSavesNothingUntilItsTrafficHasMoved(boolean moved, String words) {
    Explanation explanation =
        explain(
            "\"minReplicas\": 9}",
            "\"recommendOnly\": true}",
            DECIDED + 9,
            DECIDED + 2,
            "\"template\": {\"spec\": {\"containers\": [{\"name\": \"app\"}]}}",
            "\"workloadRef\": {\"name\": \"old\", \"trafficMoved\": " + moved + "}");

    assertThat(explanation.savings())
        .containsExactly("Without recommendOnly, " + words + " would run 2 pods in place of 9.");
  }

  @Test
  void noSavingNeedsMorePodsThanThereAre() {
    assertThat(explain(DECIDED + 9, DECIDED + 4).savings())
        .singleElement()
        .asString()
        .startsWith("Little");
    assertThat(
            explain(
                    DECIDED + 9,
                    DECIDED + 1,
                    "\"scaling\"",
                    "\"batching\": {\"protocol\": \"V1\"}, \"scaling\"")
                .savings())
        .containsExactly("Nothing: one pod carries the load.");
  }

  @Test
  void anIdleFunctionShowsTheKeepWarmTimeThatAutoChose() {
    assertThat(
            explain(
                    "\"minReplicas\": 9}",
                    "\"keepWarm\": \"auto\"}",
                    "\"requestRate\": 36",
                    "\"keepWarm\": \"45s\"")
                .savings())
        .singleElement()
        .asString()
        .contains("keepWarm (45s)");
  }

  /** The function with each text replaced by the one after it. */
  private static Explanation explain(String... edits) {
    String json = FUNCTION;
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(json).contains(edits[i]);
      json = json.replace(edits[i], edits[i + 1]);
    }
    return Explanation.of(
        new KubernetesSerialization().unmarshal(json, FunctionService.class), List.of());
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
