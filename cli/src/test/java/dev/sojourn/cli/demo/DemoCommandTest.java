package dev.sojourn.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.cli.Invocation;
import dev.sojourn.cli.input.Manifests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @TempDir Path home;

  @AfterEach
  void forgetHome() {
    System.clearProperty("sojourn.home");
  }

  @Test
  void itsManifestIsValid() throws IOException {
    Path file = Files.writeString(home.resolve("function.yaml"), DemoCommand.manifest());

    assertThat(Manifests.function(file).getSpec().slo().latencySeconds()).isEqualTo(0.5);
  }

  @Test
  void aClusterThatItStartedGoesDownEvenAfterAFailure() throws IOException {
    Invocation demo = demoWhoseDeployFails("false");

    assertThat(demo.exitCode()).isEqualTo(1);
    assertThat(demo.out()).containsSubsequence("the plan", "Starting the cluster");
    assertThat(demo.err()).contains("'e2e/cluster deploy' failed");
    assertThat(home.resolve("e2e/cluster.calls")).content().isEqualTo("up\ndeploy\ndown\n");
  }

  @Test
  void aClusterThatWasUpStaysUp() throws IOException {
    assertThat(demoWhoseDeployFails("true").out()).contains("up already");
    assertThat(home.resolve("e2e/cluster.calls")).content().isEqualTo("deploy\n");
  }

  private Invocation demoWhoseDeployFails(String running) throws IOException {
    String script =
        """
        #!/bin/sh
        case $1 in
          running) %s ;;
          plan) echo the plan ;;
          *) echo "$1" >>"$0.calls"; [ "$1" != deploy ] ;;
        esac
        """
            .formatted(running);
    Path file =
        Files.writeString(Files.createDirectory(home.resolve("e2e")).resolve("cluster"), script);
    assertThat(file.toFile().setExecutable(true)).isTrue();
    System.setProperty("sojourn.home", home.toString());
    return Invocation.of("demo", "--cluster", "--yes", "--report=" + home.resolve("demo.html"));
  }
}
