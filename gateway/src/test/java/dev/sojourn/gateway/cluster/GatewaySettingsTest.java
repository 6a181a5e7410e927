package dev.sojourn.gateway.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sojourn.runtime.Environment;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GatewaySettingsTest {
  private static int threads(String given, String cpus, int processors) {
    return GatewaySettings.threads(
        new Environment(Map.of("SOJOURN_THREADS", given, "SOJOURN_CPUS", cpus)), processors);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 64, 2",
    "0, 6, 64, 6",
    "0, 1, 1, 1",
    "0, 48, 64, 16",
    "5, 1, 2, 5",
    "'', '', 64, 2"
  })
  void threadsFollowThePodsCpusAndNotTheNodes(
      String given, String cpus, int processors, int threads) {
    assertThat(threads(given, cpus, processors)).isEqualTo(threads);
  }

  @ParameterizedTest
  @ValueSource(strings = {"17", "-1", "two"})
  void aWrongNumberOfThreadsIsNamed(String given) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> threads(given, "1", 2))
        .withMessageContainingAll("SOJOURN_THREADS", given);
  }
}
