package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.cli.timeline.Timeline;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalRuntimeTest implements LocalRuntime.Listener {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  /** The shell stays the server's parent, as a user's start script may. */
  private static final String MANIFEST =
      """
      apiVersion: sojourn.dev/v1alpha1
      kind: FunctionService
      metadata: {name: sample}
      spec:
        slo: {latency: 20s}
        timeout: 90s
        scaling: {maxReplicas: 1, keepWarm: 1s}
        template:
          spec:
            containers:
              - name: app
                command: [sh, -c]
                args: ['java -XX:TieredStopAtLevel=1 -cp "$(SOJOURN_SAMPLES)" dev.sojourn.examples.Thumbnails; true']
                env: [{name: COLOUR, value: blue}, {name: REVISION, value: "$(COLOUR) $$(COLOUR) $(UNSET)"}]
                readinessProbe: {httpGet: {path: /ready, port: 8080}}
      """;

  private final Timeline timeline = new Timeline();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void sleepsWakesReplacesACrashAndLeavesNothingBehind(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("function.yaml"), MANIFEST);
    List<ProcessHandle> last;
    try (StopSignal stop = new StopSignal();
        LocalRuntime runtime =
            new LocalRuntime(
                Manifests.functions(file), new LocalRuntime.Settings(folder, 0, 4), this, stop)) {
      assertThat(runtime.awaitReady()).isTrue();
      String url = runtime.urls().get("sample");
      assertThat(get(url).headers().firstValue("X-Revision")).contains("blue $(COLOUR) $(UNSET)");

      await().atMost(PATIENCE).until(() -> timeline.atZero() && processes().isEmpty());
      String woken = get(url).headers().firstValue("X-Pod").orElseThrow();
      assertThat(woken).isNotEqualTo("sample-1");

      processes().forEach(ProcessHandle::destroyForcibly);
      await().atMost(PATIENCE).until(() -> !warnings.isEmpty());
      assertThat(warnings.get(0)).startsWith(woken + " exited with status");
      assertThat(get(url).statusCode()).isEqualTo(200);
      last = processes();
    }
    assertThat(last).hasSize(2).noneMatch(ProcessHandle::isAlive);
  }

  private static List<ProcessHandle> processes() {
    return ProcessHandle.current()
        .descendants()
        .filter(process -> process.info().commandLine().orElse("").contains("Thumbnails"))
        .toList();
  }

  private HttpResponse<Void> get(String url) {
    return client
        .sendAsync(
            HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.discarding())
        .join();
  }

  @Override
  public void decided(String function, Moment moment, Decision decision) {
    timeline.add(moment);
  }

  @Override
  public void warning(String text) {
    warnings.add(text);
  }

  @Override
  public void podOutput(String line) {}
}
