package dev.sojourn.cli.importing;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.cli.Invocation;
import dev.sojourn.cli.input.YamlDocuments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportCommandTest {
  private static final Path SOURCES = Path.of("src/test/resources/importing/sources.yaml");

  private static final String DEPLOYMENT =
      """
      kind: Deployment
      metadata: {name: api, namespace: shop}
      spec:
        template:
          spec: {containers: [{name: api, ports: [{containerPort: 9090}, {containerPort: 80}]}]}
      ---
      kind: HorizontalPodAutoscaler
      metadata: {name: api, namespace: %s }
      spec:
        scaleTargetRef: {kind: Deployment, name: api}
        maxReplicas: 12
        metrics: [{type: Object, object: {describedObject: {name: route}, metric: {name: hits}}}]
      """;

  @TempDir Path folder;

  @Test
  void convertsEveryDocumentOfAFileSavedByPowerShell() throws IOException {
    Path saved =
        Files.writeString(
            folder.resolve("in.yaml"), Files.readString(SOURCES).replace("\n", "\r\n"), UTF_16);

    Invocation result = Invocation.of("import", saved.toString(), "--slo=250ms@99.9");

    assertThat(YamlDocuments.read(Files.writeString(folder.resolve("out.yaml"), result.out())))
        .isEqualTo(YamlDocuments.read(SOURCES.resolveSibling("functions.yaml")));
    assertThat(result.err())
        .contains(
            "target-burst-capacity -1",
            "initial-scale 3",
            "activation-scale 2",
            "panic-window-percentage 20",
            "panic-threshold-percentage 150",
            "metric-aggregation-algorithm",
            "- window:",
            "scale-down-delay",
            "spec.traffic",
            "visibility",
            "metric cpu",
            "behavior",
            "spec.strategy",
            "Passed over: Service api")
        .doesNotContain("creator", "no such annotation", "placeholder");
  }

  @Test
  void attachingLeavesTheDeploymentAsItIs() {
    JsonNode spec =
        Invocation.of("import", SOURCES.toString(), "--attach", "-o=json")
            .json()
            .at("/functions/1/manifest/spec");

    assertThat(spec.at("/workloadRef/name").asText()).isEqualTo("api");
    assertThat(spec.at("/scaling/recommendOnly").asBoolean()).isTrue();
    assertThat(spec.has("template")).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          target | 10                          | /target/value | 7
          metric | rps                         | /target/value | 140
          metric | memory                      | /mode         | ''
          class  | hpa.autoscaling.knative.dev | /minReplicas  | 1
          max-scale | 7.0                      | /maxReplicas  | 7
          max-scale | 0                        | /maxReplicas  | 100
          min-scale | 0                        | /keepWarm     | 1m30s
          """)
  void followsKnativesDefaults(String annotation, String value, String field, String expected)
      throws IOException {
    JsonNode scaling =
        importWith(annotation, value).json().at("/functions/0/manifest/spec/scaling");

    assertThat(scaling.at(field).asText()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "min-scale, many, min-scale must be a whole number",
    "window, 60, window: '60' is not a duration",
    "target, 0, spec.scaling.target.value"
  })
  void namesABadAnnotation(String annotation, String value, String message) throws IOException {
    assertThat(importWith(annotation, value).refusal()).contains(message);
  }

  @Test
  void dropsWhatTheApiServerAndHelmAddedToADeployment() throws IOException {
    JsonNode function =
        importText(
                """
                kind: Deployment
                metadata: {name: api, labels: {app.kubernetes.io/instance: shop, helm.sh/chart: api-1}}
                spec:
                  template:
                    metadata: {labels: {app.kubernetes.io/instance: shop}}
                    spec: {schedulerName: default-scheduler, containers: [{name: api}]}
                """)
            .json()
            .at("/functions/0/manifest");

    assertThat(function.get("metadata")).hasToString("{\"name\":\"api\"}");
    assertThat(function.at("/spec/template").toString())
        .contains("app.kubernetes.io/instance")
        .doesNotContain("schedulerName");
  }

  @Test
  void knativesPortOfZeroIsTheDefaultOne() throws IOException {
    JsonNode container =
        importText(
                """
                apiVersion: serving.knative.dev/v1
                kind: Service
                metadata: {name: hello}
                spec: {template: {spec: {containers: [{ports: [{containerPort: 0}], readinessProbe: {tcpSocket: {port: 0}}}]}}}
                """)
            .json()
            .at("/functions/0/manifest/spec/template/spec/containers/0");

    assertThat(container.at("/ports/0/containerPort").asInt()).isEqualTo(8080);
    assertThat(container.at("/readinessProbe/tcpSocket/port").asInt()).isEqualTo(8080);
  }

  @Test
  void takesOnlyTheUsersOwnDeploymentsFromAClustersList() throws IOException {
    JsonNode result =
        importText(
                """
                kind: List
                items:
                - kind: Deployment
                  metadata:
                    name: hello-00001-deployment
                    ownerReferences: [{apiVersion: serving.knative.dev/v1, kind: Revision}]
                - kind: Deployment
                  metadata:
                    name: thumbnails
                    ownerReferences: [{apiVersion: sojourn.dev/v1alpha1, kind: FunctionService}]
                - kind: Deployment
                  metadata:
                    name: 3d.viewer
                    labels: {team: web, argocd.argoproj.io/instance: shop, helm.toolkit.fluxcd.io/name: shop}
                """,
                "--attach")
            .json();

    assertThat(result.get("functions")).hasSize(1);
    assertThat(result.at("/functions/0/manifest/metadata").toString())
        .isEqualTo("{\"name\":\"fn-3d-viewer-fn\",\"labels\":{\"team\":\"web\"}}");
    assertThat(result.at("/functions/0/manifest/spec/workloadRef/name").asText())
        .isEqualTo("3d.viewer");
    assertThat(result.get("passedOver"))
        .map(JsonNode::asText)
        .containsExactly("Deployment hello-00001-deployment", "Deployment thumbnails");
  }

  @ParameterizedTest
  @CsvSource({"'', 12", "shop, 12", "other, 100"})
  void anHpaCountsUnlessItIsInAnotherNamespace(String namespace, int maxReplicas)
      throws IOException {
    JsonNode function = importText(DEPLOYMENT.formatted(namespace)).json().at("/functions/0");

    assertThat(function.at("/manifest/spec/scaling/maxReplicas").asInt()).isEqualTo(maxReplicas);
  }

  @Test
  void saysWhatTheGatewayWillDoToADeploymentsRequests() throws IOException {
    JsonNode function =
        importText(DEPLOYMENT.formatted("shop"), "--slo=45s").json().at("/functions/0");

    assertThat(function.at("/manifest/spec/timeout").asText()).isEqualTo("45s");
    assertThat(function.get("notCarriedOver").toString())
        .contains("after 45s becomes a 504", "choice of port", "metric hits:");
  }

  @Test
  void saysWhenThereIsNothingToImport() {
    assertThat(Invocation.of("import", "../examples/thumbnails.yaml").refusal())
        .endsWith("only FunctionService thumbnails");
  }

  private Invocation importWith(String annotation, String value) throws IOException {
    String service =
        """
        apiVersion: serving.knative.dev/v1
        kind: Service
        metadata: {name: hello}
        spec:
          template:
            metadata: {annotations: {autoscaling.knative.dev/%s: "%s"}}
            spec: {containers: [{image: hello}]}
        """
            .formatted(annotation, value);
    return importText(service);
  }

  private Invocation importText(String text, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("in.yaml"), text);
    return Invocation.of(
        Stream.concat(Stream.of("import", file.toString(), "-o=json"), Stream.of(flags))
            .toArray(String[]::new));
  }
}
