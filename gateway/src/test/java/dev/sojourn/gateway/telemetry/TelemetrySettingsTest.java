package dev.sojourn.gateway.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sojourn.runtime.Environment;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelemetrySettingsTest {
  private static TelemetrySettings with(String name, String value) {
    return TelemetrySettings.from(new Environment(Map.of("SOJOURN_" + name, value)));
  }

  @Test
  void readsWhatTheChartWrites() {
    assertThat(with("ACCESS_LOG", "false")).isEqualTo(TelemetrySettings.OFF);
    assertThat(with("TRACES_ENDPOINT", "http://otel:4318").tracesEndpoint())
        .hasToString("http://otel:4318/v1/traces");
    assertThat(with("TRACES_ENDPOINT", "https://otel/in").tracesEndpoint())
        .hasToString("https://otel/in");
    assertThat(with("TRACES_SAMPLE_RATIO", "1e-05").sampleRatio()).isEqualTo(0.00001);
  }

  @ParameterizedTest
  @CsvSource({
    "TRACES_ENDPOINT, otel:4317",
    "TRACES_ENDPOINT, http://a b",
    "TRACES_SAMPLE_RATIO, 1.5",
    "TRACES_SAMPLE_RATIO, NaN"
  })
  void namesAWrongValue(String name, String value) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> with(name, value))
        .withMessageContainingAll(name, value);
  }
}
