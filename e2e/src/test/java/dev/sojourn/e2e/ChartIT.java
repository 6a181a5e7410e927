package dev.sojourn.e2e;

import static dev.sojourn.e2e.Installation.CHART;
import static dev.sojourn.e2e.Installation.NAMESPACE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The chart's promises, checked with the real Helm and API server. */
class ChartIT {
  private static final String DEFINITION =
      """
      apiVersion: apiextensions.k8s.io/v1
      kind: CustomResourceDefinition
      metadata: {name: samples.%s.test}
      spec:
        group: %1$s.test
        scope: Namespaced
        names: {kind: Sample, plural: samples}
        versions:
          - {name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, description: %s}}}
      """;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void helmTestPasses() {
    assertThat(Program.line("helm test sojourn --namespace %s", NAMESPACE).output())
        .contains("Succeeded");
  }

  @Test
  void onlyTheAgentsHostAccessIsOutsideTheRestrictedLevel() {
    namespace.kubectl(
        "label", "namespace", namespace.name(), "pod-security.kubernetes.io/warn=restricted");
    String options = "trainer.enabled=true,extender.savedModel.volume.configMap.name=model";

    assertThat(dryRun(render(options)).lines().filter(line -> line.contains("PodSecurity")))
        .singleElement()
        .asString()
        .contains("hostPID", "hostPath");
    assertThat(dryRun(render(options + ",agent.hostAccess=false"))).doesNotContain("PodSecurity");
  }

  @Test
  void namespacedModeWithoutTheSchedulerNeedsNothingClusterWide() {
    assertThat(dryRun(render("watchNamespaces={default},scheduler.enabled=false")))
        .contains("rolebinding")
        .doesNotContain("clusterrole", "priorityclass", "scheduler", "agent");
  }

  @Test
  void theLongestReleaseNameIsAccepted() {
    String manifests =
        Program.line(
                "helm template %s %s --namespace %s --set crds.install=false,trainer.enabled=true",
                "x".repeat(53), CHART, namespace.name())
            .output();

    assertThat(dryRun(manifests)).contains("cronjob");
  }

  @Test
  void theCrdsAndTheirPolicyCanBeAppliedAloneAndAreMarkedToBeKept() {
    String shared =
        Program.line(
                "helm template %s -s templates/crds.yaml -s templates/template-size.yaml", CHART)
            .output();
    String policy = "jsonpath={.items[*].metadata.annotations.helm\\.sh/resource-policy}";

    Program apply = Program.run(List.of("kubectl", "apply", "--dry-run=server", "-f", "-"), shared);
    Program installed = Program.run(List.of("kubectl", "get", "-f", "-", "-o", policy), shared);

    assertThat(apply.output()).contains("functionservices", "capacitypools", "spotjobs");
    assertThat(installed.output().split(" ", -1)).hasSize(5).containsOnly("keep");
  }

  @Test
  void theRolesForANamespacesUsersCanBeAppliedAlone() {
    String roles = Program.line("helm template %s -s templates/user-roles.yaml", CHART).output();

    assertThat(roles).contains("aggregate-to-view", "aggregate-to-edit");
    assertThat(dryRun(roles).lines()).hasSize(2).allMatch(line -> line.contains("created"));
  }

  /** The chart's own template, around a definition that no other test needs. */
  @Test
  void aCrdIsUpgradedAndSurvivesAnUninstall(@TempDir Path copy) throws IOException {
    Files.createDirectory(copy.resolve("templates"));
    for (String file : List.of("Chart.yaml", "values.yaml", "templates/crds.yaml")) {
      Files.copy(Path.of(CHART, file), copy.resolve(file));
    }
    Path file = Files.createDirectory(copy.resolve("files")).resolve("samples.sojourn.dev-v1.yml");
    String crd = "crd/samples." + namespace.name() + ".test";
    namespace.closeAfterTest(() -> namespace.kubectl("delete", crd, "--ignore-not-found"));

    for (String edition : List.of("first", "second")) {
      Files.writeString(file, DEFINITION.formatted(namespace.name(), edition));
      Program.line("helm upgrade --install copy %s --namespace %s", copy, namespace.name())
          .output();
    }
    Program.line("helm uninstall copy --wait --namespace %s", namespace.name()).output();

    assertThat(namespace.kubectl("get", crd, "-o", "jsonpath={.spec..description}"))
        .isEqualTo("second");
  }

  @Test
  void noComponentMayReadOrMakeOthersSecrets() {
    for (String component : Installation.COMPONENTS) {
      assertThat(List.of("get", "list", "watch", "create"))
          .as(component)
          .noneMatch(verb -> may(component, verb, "secrets"));
    }
  }

  @Test
  void onlyTheOperatorMayChangeThePortTable() {
    String table = "configmaps/sojourn-ports";
    assertThat(Installation.COMPONENTS)
        .filteredOn(component -> may(component, "update", table) || may(component, "patch", table))
        .containsExactly("operator");
  }

  @Test
  void theManualsManifestsAreAccepted() throws IOException {
    assertThat(Manual.pages())
        .flatMap(page -> Manual.find(page, "(?s)```yaml\n( *apiVersion: .*?)```"))
        .isNotEmpty()
        .allSatisfy(manifest -> assertThat(dryRun(manifest)).contains("created"));
  }

  private static boolean may(String component, String verb, String resource) {
    String account = "system:serviceaccount:" + NAMESPACE + ":sojourn-" + component;
    String answer =
        Program.line("kubectl auth can-i %s %s --as %s -n %s", verb, resource, account, NAMESPACE)
            .printed();
    assertThat(answer).matches("(?s)(yes|no)\\b.*");
    return answer.startsWith("yes");
  }

  private String render(String values) {
    return Program.line(
            "helm template other %s --namespace %s --skip-tests --set crds.install=false --set %s",
            CHART, namespace.name(), values)
        .output();
  }

  private static String dryRun(String manifests) {
    return Program.run(List.of("kubectl", "create", "--dry-run=server", "-f", "-"), manifests)
        .output();
  }
}
