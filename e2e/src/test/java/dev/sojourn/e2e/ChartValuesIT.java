package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real Helm makes of the chart's values. */
class ChartValuesIT {
  private static final YAMLMapper YAML = new YAMLMapper();
  private static final String EVERYTHING =
      "trainer.enabled=true,monitoring.prometheusOperator=true,monitoring.dashboard=true,"
          + "extender.savedModel.volume.configMap.name=model";

  @Test
  void renderingTwiceGivesTheSameManifests() {
    assertThat(template("--set", EVERYTHING).output())
        .contains("kind: Deployment")
        .isEqualTo(template("--set", EVERYTHING).output());
  }

  @Test
  void aMisspeltValueIsRefused() {
    Program template = template("--set", "gateway.replica=3");
    assertThat(template.exitCode()).isOne();
    assertThat(template.printed()).contains("/gateway", "replica");
  }

  /** To Helm, null removes a value. Lists and free-form maps are then empty. */
  @Test
  void aRemovedValueRendersOrIsNamedAsMissing() throws IOException {
    removeEach(YAML.readTree(Path.of(Installation.CHART, "values.yaml").toFile()), "");
  }

  @Test
  void everyValueHasAComment() throws IOException {
    List<String> lines = Files.readAllLines(Path.of(Installation.CHART, "values.yaml"));
    String header = String.join(" ", lines.subList(0, lines.indexOf("")));
    var bare = new ArrayList<String>();
    for (int line = 1; line < lines.size(); line++) {
      String[] entry = lines.get(line).strip().split(": ", 2);
      if (entry.length == 2
          && entry[0].matches("\\w+")
          && !lines.get(line - 1).strip().matches("[#-] .*")
          && !header.matches(".*\\b" + entry[0] + "\\b.*")) {
        bare.add(lines.get(line));
      }
    }
    assertThat(bare).isEmpty();
  }

  @Test
  void everyContainerRequestsCpuAndMemory() {
    assertThat(render("--set", EVERYTHING))
        .flatMap(object -> object.findValues("containers"))
        .filteredOn(JsonNode::isArray)
        .flatMap(containers -> containers.valueStream().toList())
        .hasSize(7)
        .allSatisfy(
            container ->
                assertThat(container.at("/resources/requests").fieldNames())
                    .toIterable()
                    .as(container.get("name").asText())
                    .contains("cpu", "memory"));
  }

  @Test
  void noRoleHasAWildcard() {
    assertThat(render("--set", EVERYTHING))
        .filteredOn(object -> object.get("kind").asText().endsWith("Role"))
        .isNotEmpty()
        .allSatisfy(role -> assertThat(role.get("rules").toString()).doesNotContain("*"));
  }

  @ParameterizedTest
  @CsvSource({
    "crds.install=false,                  CustomResourceDefinition|ValidatingAdmissionPolicy",
    "networkPolicy.enabled=false,         NetworkPolicy/",
    "monitoring.prometheusOperator=false, (PodMonitor|PrometheusRule)/",
    "monitoring.dashboard=false,          ConfigMap/sojourn-monitoring",
    "trainer.enabled=false,               .*trainer",
    "scheduler.enabled=false,             .*(scheduler|agent|trainer)",
    "operator.replicas=1,                 PodDisruptionBudget/sojourn-operator",
    "gateway.replicas=1,                  PodDisruptionBudget/sojourn-gateway",
    "scheduler.replicas=1,                PodDisruptionBudget/sojourn-scheduler",
  })
  void aSwitchRemovesItsPartAndNothingElse(String value, String part) {
    List<String> all = names(render("--set", EVERYTHING));

    assertThat(names(render("--set", EVERYTHING, "--set", value)))
        .hasSizeLessThan(all.size())
        .isEqualTo(all.stream().filter(name -> !name.matches("(" + part + ").*")).toList());
  }

  @Test
  void theSchedulersImageFollowsAManagedClustersVersion() {
    assertThat(template("--kube-version", "v1.33.4-gke.100").output())
        .contains("\"registry.k8s.io/kube-scheduler:v1.33.4\"");
  }

  @ParameterizedTest
  @CsvSource({
    "v1.30.9-eks-1, '',      /healthz, /healthz",
    "v1.31.0,       '',      /readyz,  /livez",
    "v1.31.0,       v1.30.9, /healthz, /healthz",
    "v1.30.9,       mirror,  /healthz, /healthz",
  })
  void theSchedulerIsProbedAtPathsThatItsVersionHas(
      String cluster, String tag, String ready, String live) {
    assertThat(
            template("--kube-version", cluster, "--set", "scheduler.image.tag=" + tag)
                .output()
                .lines())
        .filteredOn(line -> line.contains("port: 10259"))
        .map(line -> line.replaceAll(".*path: ([^,]+),.*", "$1"))
        .containsExactly(ready, live);
  }

  @Test
  void everyServerIsToldTheLogLevel() {
    assertThat(template("--set", "logLevel=debug").output().lines())
        .filteredOn(line -> line.contains("SOJOURN_LOG_LEVEL"))
        .hasSize(Installation.COMPONENTS.size())
        .allMatch(line -> line.contains("DEBUG"));
  }

  @Test
  void aUsersAnnotationReplacesTheChartsOwn() {
    assertThat(
            template("--set-string", "podAnnotations.prometheus\\.io/scrape=false")
                .output()
                .lines())
        .filteredOn(line -> line.contains("prometheus.io/scrape"))
        .hasSize(Installation.COMPONENTS.size())
        .allMatch(line -> line.contains("false"));
  }

  @ParameterizedTest
  @CsvSource({
    "argocd.yaml, Application, /spec/source/path,      /spec/source/helm/valuesObject",
    "flux.yaml,   HelmRelease, /spec/chart/spec/chart, /spec/values",
  })
  void aGitOpsExampleNamesTheChartAndValuesThatItTakes(
      String file, String kind, String chartField, String valuesField) throws IOException {
    JsonNode example =
        documents(Files.readString(Path.of("../examples/gitops", file))).stream()
            .filter(object -> object.get("kind").asText().equals(kind))
            .findFirst()
            .orElseThrow();

    Program template =
        Program.run(
            List.of("helm", "template", "../" + example.at(chartField).asText(), "--values", "-"),
            example.at(valuesField).toString());

    assertThat(template.output()).contains("registry.example.com/sojourn/operator:");
  }

  private static void removeEach(JsonNode values, String prefix) {
    values.forEachEntry(
        (name, value) -> {
          boolean section = value.isObject() && !value.isEmpty() && !name.equals("resources");
          Program template =
              Program.line(
                  "helm template %s --set trainer.enabled=true,monitoring.dashboard=true --set %s=null",
                  Installation.CHART, prefix + name);
          if (template.exitCode() != 0 && (section || value.isValueNode())) {
            // Older Helms have the second wording.
            assertThat(template.printed())
                .containsAnyOf("missing property '" + name + "'", name + " is required");
          } else {
            assertThat(template.output())
                .as(prefix + name)
                .doesNotContain("image: \"/", "image: \":");
          }
          if (section) {
            removeEach(value, prefix + name + ".");
          }
        });
  }

  private static List<String> names(List<JsonNode> objects) {
    return objects.stream()
        .map(object -> object.get("kind").asText() + "/" + object.at("/metadata/name").asText())
        .toList();
  }

  private static List<JsonNode> render(String... arguments) {
    return documents(template(arguments).output());
  }

  private static List<JsonNode> documents(String yaml) {
    try (var documents = YAML.readerFor(JsonNode.class).<JsonNode>readValues(yaml)) {
      return documents.readAll().stream().filter(node -> node != null && node.has("kind")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Program template(String... arguments) {
    var command =
        new ArrayList<>(List.of("helm", "template", "sojourn", Installation.CHART, "--skip-tests"));
    command.addAll(List.of(arguments));
    return Program.run(command, "");
  }
}
