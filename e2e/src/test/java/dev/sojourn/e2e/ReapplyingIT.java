package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Isolated;

/** What GitOps relies on: a function at rest is written by nobody. */
@Isolated
class ReapplyingIT {
  @RegisterExtension final TestNamespace namespace = new TestNamespace();
  private final Installation sojourn = new Installation(namespace);

  @Test
  void neitherApplyingAgainNorANewOperatorWritesAnything() throws IOException {
    var sample =
        SampleFunction.named(
            "resting",
            // Its one request must meet it, or a new operator judges the SLO by that request.
            "slo: {latency: 20s}",
            "allowFrom: {namespaces: [shop]}",
            "scaling: {keepWarm: 3s}");
    DeployedFunction function = namespace.deploy(sample);
    function.awaitNoPods();
    eventually("the shown rate to fade")
        .until(() -> function.status().decision().requestRate() == 0);
    String before = versions();

    assertThat(namespace.apply(sample.manifest())).contains("unchanged");
    // With nothing in its memory, it compares every object with what the API server has stored.
    sojourn.replace("operator", sojourn.pods("operator"));
    Pod operator = sojourn.awaitLeader("operator");
    URI metrics = URI.create("http://" + sojourn.forward(operator) + "/metrics");
    eventually("the function to be reconciled")
        .until(() -> read(metrics).stream().anyMatch(line -> line.contains(namespace.name())));

    eventually("the same versions")
        .during(Duration.ofSeconds(5))
        .untilAsserted(() -> assertThat(versions()).isEqualTo(before));
    // A write that changes nothing leaves the versions as they are, but is counted.
    assertThat(read(metrics)).noneMatch(line -> line.startsWith("sojourn_operator_api_writes"));
  }

  private String versions() {
    return namespace.kubectl(
        "get",
        "fn,deployments,replicasets,controllerrevisions,services,endpointslices",
        "--output=custom-columns=KIND:.kind,NAME:.metadata.name,VERSION:.metadata.resourceVersion");
  }

  private static List<String> read(URI metrics) throws IOException {
    try (var body = metrics.toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8).lines().toList();
    }
  }
}
