package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The API server itself refuses a bad resource, and explains the good ones. */
class AdmissionIT {
  private static final String EXPECTATION = "# refused: ";

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void eachInvalidResourceIsRefusedWithItsCause() throws IOException {
    List<Path> manifests;
    try (Stream<Path> files = Files.walk(Path.of("../crds/src/test/resources/refused"))) {
      manifests = files.filter(Files::isRegularFile).sorted().toList();
    }
    assertThat(manifests).isNotEmpty();

    for (Path manifest : manifests) {
      String cause = Files.readAllLines(manifest).get(0).substring(EXPECTATION.length());
      Program apply = dryRun(manifest);
      assertThat(apply.exitCode()).as("exit code for %s", manifest).isOne();
      assertThat(apply.printed()).as("message for %s", manifest).contains(cause);
    }
  }

  @Test
  void everyExampleIsAccepted() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../examples"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".yaml")))
          .isNotEmpty()
          .allSatisfy(manifest -> assertThat(dryRun(manifest).output()).contains("created"));
    }
  }

  @Test
  void requestClassesAreAccepted() throws IOException {
    assertThat(dryRun(Path.of("../crds/src/test/resources/function-with-classes.yaml")).output())
        .contains("created");
  }

  @Test
  void kubectlExplainsTheFields() {
    assertThat(namespace.kubectl("explain", "fn.spec.slo"))
        .containsSubsequence("latency", "-required-", "percentile")
        .doesNotContain("<no description>");
  }

  private Program dryRun(Path manifest) throws IOException {
    return namespace.dryRun(Files.readString(manifest));
  }
}
