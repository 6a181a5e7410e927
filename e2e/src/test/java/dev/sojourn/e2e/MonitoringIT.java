package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** The shipped dashboard and alerts fit the metrics that the components really have. */
@Isolated
class MonitoringIT {
  private static final Path FILES = Path.of(Installation.CHART, "files/monitoring");

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void everyPanelHasDataAndAnOverloadRaisesItsAlerts(@TempDir Path folder) throws IOException {
    var sojourn = new Installation(namespace);
    List<Pod> pods =
        Installation.COMPONENTS.stream().flatMap(name -> sojourn.pods(name).stream()).toList();
    var prometheus = new Prometheus(namespace, pods, FILES.resolve("alerts.yaml"), folder);
    DeployedFunction function =
        namespace.deploy(
            SampleFunction.named(
                    "watched",
                    "slo: {latency: 500ms}",
                    "requestClasses: [{name: report, pathPrefix: /report, slo: {latency: 1s}}]",
                    "timeout: 2s",
                    "scaling: {maxReplicas: 1, concurrency: 1}")
                .withVariable("WAIT", "50ms"));
    String its = "{namespace='" + namespace.name() + "'}";

    function.caller().sustain(4);
    function.caller().sustain(1, "/report?tokens=2");
    assertThat(prometheus.awaitValue("count(up == 1) == " + pods.size())).isEqualTo(pods.size());
    // The first prediction rests on a cold JVM's first answers, so wait for it to settle.
    prometheus.awaitValue("sojourn_function_predicted_latency_seconds" + its + " > 0.04 < 0.5");

    // Its one pod serves at most 20 a second.
    function.caller().sustain(40);
    prometheus.awaitValue(
        "ALERTS{alertname='SojournSloBurn', class='report'} and on (namespace) sojourn_function_slo_quantile"
            + its);
    prometheus.awaitValue(
        "ALERTS{alertname='SojournQueueRefusals'} and on (namespace) sojourn_function_slo_quantile"
            + its);

    List<String> queries =
        new ObjectMapper()
            .readTree(FILES.resolve("dashboard.json").toFile())
            .findValuesAsText("expr");
    assertThat(queries).isNotEmpty();
    for (String query : queries) {
      String filled =
          query
              .replace("$namespace", namespace.name())
              .replace("$function", ".+")
              .replace("$__rate_interval", "1m");
      // Over a range, as a panel draws it: an overloaded function has no prediction.
      assertThat(prometheus.awaitValue("max_over_time((" + filled + ")[10m:1s])"))
          .as(filled)
          .isNotNegative();
    }
  }

  @Test
  void eachAlertFiresAfterItsWaitAndNotOnHealthyFigures() {
    Program promtool = Program.line("promtool test rules src/test/resources/alerts-test.yaml");
    assertThat(promtool.output()).contains("SUCCESS");
  }
}
