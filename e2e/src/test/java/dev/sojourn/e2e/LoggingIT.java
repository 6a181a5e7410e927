package dev.sojourn.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the installed components have really printed, the JVM's own messages included. */
class LoggingIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @RegisterExtension final TestNamespace namespace = new TestNamespace();

  @Test
  void everyLineOfEveryServerIsJsonWithItsTimeLevelAndMessage() {
    for (String component : Installation.COMPONENTS) {
      assertThat(log(component, component.equals("scheduler") ? "extender" : component))
          .allSatisfy(
              line -> {
                JsonNode entry = JSON.readTree(line);
                assertThat(entry.path("timestamp").asLong()).isPositive();
                assertThat(entry.path("level").asText()).isIn("ERROR", "WARN", "INFO");
                assertThat(entry.has("formattedMessage")).isTrue();
              });
    }
    assertThat(log("operator", "operator")).anyMatch(line -> line.contains("\"INFO\""));
    assertThat(log("gateway", "gateway")).anyMatch(line -> line.contains("\"INFO\""));
  }

  @Test
  void theStockSchedulerLogsJsonToo() {
    assertThat(log("scheduler", "kube-scheduler"))
        .isNotEmpty()
        .allSatisfy(line -> assertThat(JSON.readTree(line).has("msg")).isTrue());
  }

  private List<String> log(String component, String container) {
    return new Installation(namespace)
        .pods(component).stream()
            .map(pod -> namespace.client().pods().resource(pod).inContainer(container).getLog())
            .flatMap(String::lines)
            .toList();
  }
}
