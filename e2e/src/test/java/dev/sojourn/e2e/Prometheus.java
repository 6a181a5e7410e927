package dev.sojourn.e2e;

import static dev.sojourn.e2e.TestNamespace.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Prometheus on this machine, scraping pods through port-forwards. */
final class Prometheus {
  private final URI address;

  Prometheus(TestNamespace test, List<Pod> pods, Path rules, Path folder) throws IOException {
    var sojourn = new Installation(test);
    List<String> targets = pods.stream().map(pod -> "'" + sojourn.forward(pod) + "'").toList();
    Path configuration =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            """
            global: {scrape_interval: 3s, evaluation_interval: 3s}
            rule_files: ['%s']
            scrape_configs: [{job_name: sojourn, static_configs: [{targets: %s}]}]
            """
                .formatted(rules.toAbsolutePath(), targets));
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = URI.create("http://127.0.0.1:" + free.getLocalPort());
    }
    Process process =
        new ProcessBuilder(
                "prometheus",
                "--config.file=" + configuration,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address.getAuthority(),
                "--log.level=error")
            .inheritIO()
            .redirectInput(ProcessBuilder.Redirect.PIPE)
            .start();
    test.closeAfterTest(() -> process.destroyForcibly().waitFor());
  }

  /** Waits until the query has a value other than NaN, and returns the first. */
  double awaitValue(String query) {
    return eventually("a value of " + query)
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(() -> values(query), values -> !values.isEmpty())
        .get(0);
  }

  private List<Double> values(String query) throws IOException {
    URI uri = address.resolve("/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
    try (var body = uri.toURL().openStream()) {
      return new ObjectMapper()
          .readTree(body)
          .at("/data/result")
          .valueStream()
          .map(series -> Double.valueOf(series.at("/value/1").asText()))
          .filter(value -> !value.isNaN())
          .toList();
    }
  }
}
