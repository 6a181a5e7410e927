package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.cli.Invocation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunCommandTest {
  private static final String EXAMPLE = "../examples/fixed-target.yaml";

  @TempDir Path folder;

  @Test
  void runsAnExampleAndSumsItUp() {
    Path report = folder.resolve("run.html");

    JsonNode result =
        Invocation.of(
                "run", EXAMPLE, "--port=0", "--duration=1.5s", "--report=" + report, "-o=json")
            .json();

    assertThat(result.at("/0/name").asText()).isEqualTo("fixed-target");
    assertThat(result.at("/0/peakReplicas").asInt()).isEqualTo(1);
    assertThat(report).content().contains("Latency at p99");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[sh, -c, 'echo no licence >&2; exit 3']|broken-1 exited with status 3: no licence",
        "[no-such-program]|Cannot run program \"no-such-program\"",
        "[]|the container has no command"
      })
  void saysWhyACommandDoesNotStart(String command, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("broken.yaml"),
            """
            apiVersion: sojourn.dev/v1alpha1
            kind: FunctionService
            metadata: {name: broken}
            spec:
              slo: {latency: 1s}
              template: {spec: {containers: [{name: app, command: %s}]}}
            """
                .formatted(command));

    assertThat(Invocation.of("run", file.toString(), "--port=0", "--quiet").refusal())
        .contains(message);
  }

  @Test
  void saysThatThePortIsTaken() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(Invocation.of("run", EXAMPLE, "--port=" + taken.getLocalPort()).refusal())
          .contains(":" + taken.getLocalPort(), "--port");
    }
  }
}
