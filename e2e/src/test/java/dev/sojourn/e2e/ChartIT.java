package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The chart's promises, checked with the real Helm and API server. */
class ChartIT {
  private static final String CHART = "../charts/sojourn";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void helmTestPasses() {
    assertThat(helm("test", "sojourn", "--namespace", Installation.NAMESPACE).output())
        .contains("Succeeded");
  }

  @Test
  void renderingTwiceGivesTheSameManifests() {
    assertThat(render()).contains("kind: Deployment").isEqualTo(render());
  }

  @Test
  void aMisspeltValueIsRefused() {
    Program template = helm("template", CHART, "--set", "gateway.replica=3");
    assertThat(template.exitCode()).isOne();
    assertThat(template.printed()).contains("/gateway", "replica");
  }

  @Test
  void onlyTheAgentsHostAccessIsOutsideTheRestrictedLevel() {
    namespace.kubectl(
        "label", "namespace", namespace.name(), "pod-security.kubernetes.io/warn=restricted");

    assertThat(dryRun(render()).lines().filter(line -> line.contains("PodSecurity")))
        .singleElement()
        .asString()
        .contains("hostPID", "hostPath");
    assertThat(dryRun(render("agent.hostAccess=false"))).doesNotContain("PodSecurity");
  }

  @Test
  void namespacedModeWithoutTheSchedulerNeedsNothingClusterWide() {
    String created = dryRun(render("watchNamespaces={default}", "scheduler.enabled=false"));
    assertThat(created).contains("rolebinding").doesNotContain("clusterrole", "scheduler", "agent");
  }

  @Test
  void crdsAreKeptOnUninstall() {
    String policy = "jsonpath={.metadata.annotations.helm\\.sh/resource-policy}";
    assertThat(namespace.kubectl("get", "crd", "functionservices.sojourn.dev", "-o", policy))
        .isEqualTo("keep");
  }

  @Test
  void noRoleHasAWildcardAndNoComponentReadsOthersSecrets() {
    assertThat(render()).doesNotContainPattern("(verbs|resources|apiGroups):.*\\*");
    for (String component : Installation.COMPONENTS) {
      String account = "system:serviceaccount:" + Installation.NAMESPACE + ":sojourn-" + component;
      for (String verb : List.of("get", "list", "create")) {
        var question =
            List.of(
                "kubectl",
                "auth",
                "can-i",
                verb,
                "secrets",
                "--as",
                account,
                "-n",
                Installation.NAMESPACE);
        assertThat(Program.run(question).printed()).as("%s", question).startsWith("no");
      }
    }
  }

  @Test
  void theManualsManifestsAreAccepted() throws IOException {
    var manual = new StringBuilder(Files.readString(Path.of("../README.md")));
    try (Stream<Path> files = Files.walk(Path.of("../docs"))) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        manual.append(Files.readString(page));
      }
    }
    List<String> manifests =
        Pattern.compile("```yaml\n( *apiVersion: sojourn.dev/.*?)```", Pattern.DOTALL)
            .matcher(manual)
            .results()
            .map(block -> block.group(1))
            .toList();

    assertThat(manifests)
        .isNotEmpty()
        .allSatisfy(manifest -> assertThat(dryRun(manifest)).contains("created"));
  }

  private String render(String... values) {
    var arguments =
        new ArrayList<>(List.of("template", "other", CHART, "--namespace", namespace.name()));
    arguments.addAll(List.of("--skip-tests", "--set", "crds.install=false"));
    Stream.of(values).forEach(value -> arguments.addAll(List.of("--set", value)));
    return helm(arguments.toArray(String[]::new)).output();
  }

  private static String dryRun(String manifests) {
    return Program.run(List.of("kubectl", "create", "--dry-run=server", "-f", "-"), manifests)
        .output();
  }

  private static Program helm(String... arguments) {
    return Program.run(Stream.concat(Stream.of("helm"), Stream.of(arguments)).toList());
  }
}
