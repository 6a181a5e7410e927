package dev.sojourn.benchmarks.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sojourn.operator.OperatorMain;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The operator as the chart runs it, on the second core. */
final class OperatorProcess implements AutoCloseable {
  private static final String ADDRESS = "127.0.0.3";

  final Process process;

  OperatorProcess(Path kubeconfig, String namespace) throws IOException {
    JsonNode values =
        new KubernetesSerialization()
            .unmarshal(Files.readString(Path.of("charts/sojourn/values.yaml")), JsonNode.class);
    List<String> command =
        new ArrayList<>(
            List.of(
                "taskset",
                "-c",
                "1",
                Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    values.at("/operator/jvmFlags").forEach(flag -> command.add(flag.asText()));
    command.addAll(
        List.of(
            "-XX:+ExitOnOutOfMemoryError",
            "-Dlogback.configurationFile=logback-operator.xml",
            "-cp",
            System.getProperty("java.class.path"),
            OperatorMain.class.getName()));
    var builder = new ProcessBuilder(command).inheritIO();
    builder
        .environment()
        .putAll(
            Map.of(
                "KUBECONFIG",
                kubeconfig.toString(),
                "SOJOURN_NAMESPACE",
                namespace,
                "SOJOURN_POD_NAME",
                "operator",
                "SOJOURN_POD_IP",
                ADDRESS,
                "SOJOURN_LISTEN_ADDRESS",
                ADDRESS,
                "SOJOURN_TOKEN_SECRET",
                "token",
                "SOJOURN_NETWORK_POLICIES",
                "true",
                "SOJOURN_LOG_LEVEL",
                "WARN"));
    process = builder.start();
  }

  /** The operator's metrics at one moment. */
  record Scrape(List<String> lines) {
    /** The sum of the series that start with the text. */
    double sum(String prefix) {
      return lines.stream()
          .filter(line -> line.startsWith(prefix))
          .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
          .sum();
    }
  }

  Scrape scrape() {
    try (InputStream body =
        URI.create("http://" + ADDRESS + ":9090/metrics").toURL().openStream()) {
      return new Scrape(new String(body.readAllBytes(), UTF_8).lines().toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
