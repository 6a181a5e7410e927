package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.spread.RowsFile;
import dev.sojourn.extender.cluster.Storage;
import dev.sojourn.extender.learning.Learned;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.usage.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * What a user gets of the last commit: a release, or a clone. Uncommitted changes are not in it.
 */
@Isolated
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReleaseIT {
  private static final int LAST = Order.DEFAULT + 1;

  @TempDir static Path folder;
  private static Release release;
  private static CompletableFuture<Program> demoOfTheClone;
  private static CompletableFuture<Program> demoOfTheArchive;

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  /** A demo mostly waits, so both run while the other tests do. */
  @BeforeAll
  static void buildAndStartTheDemos() throws IOException {
    Release.cloneInto(folder.resolve("clone"));
    demoOfTheClone = startDemo(folder.resolve("clone/sojourn"), "clone-demo");
    release = Release.buildIn(folder);
    demoOfTheArchive = startDemo(release.commandLine().resolve("bin/sojourn"), "archive-demo");
  }

  @Test
  void thePlainManifestsAreAcceptedAndEachOfTheirImagesIsInItsArchive() {
    String manifests = release.manifests();
    var apply = List.of("kubectl", "apply", "--dry-run=server", "--filename", "-");
    assertThat(Program.run(apply, manifests).output())
        .contains("namespace/sojourn-system", "functionservices.sojourn.dev", "sojourn-operator");

    List<String> names = List.of("operator", "gateway", "scheduler-extender");
    assertThat(Pattern.compile("image: \"(.*)\"").matcher(manifests).results())
        .map(match -> match.group(1))
        .contains("registry.k8s.io/kube-scheduler:v1.36.5")
        .filteredOn(image -> !image.contains("kube-scheduler"))
        .hasSameElementsAs(names.stream().map(ReleaseIT::nameInArchive).toList());
    assertThat(names)
        .allSatisfy(
            name ->
                assertThat(nameInArchive(name))
                    .isEqualTo(Release.REPOSITORY + "/" + name + ":" + release.version()));
  }

  @Test
  void theArchivesExampleRunsOnItsImageAndTheKubectlPluginExplainsIt() {
    load("examples");
    Path example = release.commandLine().resolve("examples/thumbnails.yaml");
    namespace.kubectl("apply", "--filename", example.toString());
    var function = new DeployedFunction(namespace, "thumbnails");
    function.awaitReady();

    Program explain =
        Program.script(
            release.commandLine(),
            "PATH=$PWD/bin:$PATH kubectl sojourn explain thumbnails --namespace \"$1\"",
            namespace.name());

    var pod = function.pods().get(0);
    assertThat(pod.getSpec().getContainers().get(0).getImage()).startsWith(Release.REPOSITORY);
    assertThat(explain.output()).contains(pod.getMetadata().getName(), pod.getSpec().getNodeName());
    assertThat(example.resolveSibling("traffic.csv")).as("which --help names").exists();
  }

  @Test
  void thePackagedChartsTrainerReplacesAModelThatIsWrong() {
    load("trainer");
    namespace.apply(
        Program.line(
                "helm template sojourn %s --namespace %s --set trainer.enabled=true --show-only templates/trainer/cron-job.yaml",
                release.chart(), namespace.name())
            .output());
    var storage =
        new Storage(namespace.client(), namespace.name(), "sojourn-model", "sojourn-learned");
    Row known = RowsFile.shipped().get(0);
    var surprise =
        new Row("new", known.node(), known.profile(), known.cpuLimit(), known.speed() / 4);
    storage.saveLearned(new Learned(1, Map.of(), Collections.nCopies(200, surprise)));

    namespace.kubectl("create", "job", "tonight", "--from=cronjob/sojourn-trainer");
    eventually("the trainer to end")
        .until(
            () ->
                !namespace
                    .kubectl("get", "job/tonight", "-o", "jsonpath={.status.conditions}")
                    .isEmpty());

    assertThat(namespace.kubectl("logs", "job/tonight")).contains("Replaced the model");
    assertThat(ModelFile.checksum(ModelFile.parse(storage.model().orElseThrow())))
        .isNotEqualTo(ModelFile.checksum(ModelFile.shipped()));
  }

  @Test
  @Order(LAST)
  void aFreshCloneRunsTheDemo() throws IOException {
    assertTheWholeStory(demoOfTheClone, "clone-demo");
  }

  @Test
  @Order(LAST)
  void theArchiveRunsTheDemo() throws IOException {
    assertTheWholeStory(demoOfTheArchive, "archive-demo");
  }

  private static CompletableFuture<Program> startDemo(Path command, String name)
      throws IOException {
    Path elsewhere = Files.createDirectory(folder.resolve(name));
    return CompletableFuture.supplyAsync(
        () -> Program.script(elsewhere, "\"$1\" demo -o json >summary.json", command.toString()),
        task -> new Thread(task).start());
  }

  private static void assertTheWholeStory(CompletableFuture<Program> demo, String name)
      throws IOException {
    demo.join().output();
    JsonNode summary = new ObjectMapper().readTree(folder.resolve(name + "/summary.json").toFile());

    assertThat(summary.get("requests").asInt()).isGreaterThan(1000);
    assertThat(summary.get("errors").asInt()).isZero();
    assertThat(summary.get("timeline").findValues("replicas"))
        .map(count -> Math.min(count.asInt(), 3))
        .as("up to three pods or more, down to none, and back")
        .containsSubsequence(3, 0, 1);
    assertThat(folder.resolve(name + "/sojourn-demo.html")).content().contains("<svg");
  }

  private static String nameInArchive(String image) {
    return Program.line("tar -xOf %s manifest.json", release.image(image))
        .output()
        .replaceAll("(?s).*\"RepoTags\":\\[\"([^\"]+)\".*", "$1");
  }

  private static void load(String image) {
    Program.line("./cluster load %s", release.image(image)).output();
  }
}
