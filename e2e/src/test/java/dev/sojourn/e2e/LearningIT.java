package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.Sojourn;
import dev.sojourn.crds.Names;
import dev.sojourn.extender.cluster.Storage;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.usage.Statistic;
import dev.sojourn.mlmodels.usage.Usage;
import io.fabric8.kubernetes.client.ResourceNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Where Smart Spread's profiles and models come from. */
class LearningIT {
  private static final SampleFunction WAITS =
      SampleFunction.named(
              "waits", "slo: {latency: 5s}", "scaling: {minReplicas: 1, maxReplicas: 1}")
          .withVariable("WAIT", "200ms");

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void aFunctionUnderLoadGetsAStoredProfile() {
    DeployedFunction function = namespace.deploy(WAITS);
    Traffic traffic = function.caller().sustain(5);

    Usage profile =
        eventually("the profile")
            .until(
                () ->
                    storage()
                        .learned()
                        .map(all -> all.profiles().get(Names.key(namespace.name(), "waits"))),
                Optional::isPresent)
            .orElseThrow();

    traffic.stop();
    assertThat(profile.get(Statistic.CPU_TIME)).isStrictlyBetween(0.0, 0.9);
    assertThat(profile.get(Statistic.BYTES_SENT)).isPositive();
  }

  @Test
  void profileMeasuresAPodOfItsOwnAndRemovesIt(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("waits.yaml"), WAITS.manifest());
    StringWriter out = new StringWriter();

    int exitCode =
        Sojourn.commandLine()
            .setOut(new PrintWriter(out))
            .execute(
                "profile",
                file.toString(),
                "-n",
                namespace.name(),
                "--duration",
                "6s",
                "-o",
                "json");

    assertThat(exitCode).isZero();
    JsonNode result = new ObjectMapper().readTree(out.toString());
    // Two callers that wait 200 ms each.
    assertThat(result.at("/throughput").asDouble()).isStrictlyBetween(0.0, 11.0);
    assertThat(result.at("/profile/usage/cpuTime").asDouble()).isStrictlyBetween(0.0, 0.9);
    eventually("no pod")
        .until(
            () ->
                namespace
                    .client()
                    .pods()
                    .inNamespace(namespace.name())
                    .list()
                    .getItems()
                    .isEmpty());
  }

  @Test
  void aModelIsLoadedWithoutARestartAndADamagedOneIsRefused() {
    var models = namespace.client().configMaps().inNamespace(Installation.NAMESPACE);
    namespace.closeAfterTest((AutoCloseable) models.withName("sojourn-model")::delete);
    // As on a new cluster, also when the test has run before.
    var lastGood = models.withName("sojourn-model-last-good");
    lastGood.delete();
    String name = ModelFile.checksum(ModelFile.shipped());

    storage().saveModel(ModelFile.format(ModelFile.shipped()));
    eventually("the new model").until(() -> extenderLog().contains("Loaded model " + name));
    storage().saveModel("{");
    eventually("the refusal").until(() -> extenderLog().contains("Keeping model " + name));

    eventually("a copy for the next extender to start with")
        .ignoreException(ResourceNotFoundException.class)
        .untilAsserted(
            () ->
                assertThat(lastGood.require().getData())
                    .containsValue(ModelFile.format(ModelFile.shipped())));
  }

  private String extenderLog() {
    var scheduler = new Installation(namespace).pods("scheduler").get(0);
    return namespace.client().pods().resource(scheduler).inContainer("extender").getLog();
  }

  private Storage storage() {
    return new Storage(
        namespace.client(), Installation.NAMESPACE, "sojourn-model", "sojourn-learned");
  }
}
