package dev.sojourn.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "300ms,0.3",
    "1.5s,1.5",
    "1h30m,5400",
    "10m,600",
    "0s,0",
    "1m1s,61",
    "0.25ms,0.00025"
  })
  void readsAndWrites(String text, double seconds) {
    assertThat(Durations.seconds(text)).isEqualTo(seconds);
    assertThat(Durations.format(seconds)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({"0.123456,123ms", "0.99999,1s", "59.99,1m", "12.345,12.3s", "1e-12,0s"})
  void roundsForPeople(double seconds, String text) {
    assertThat(Durations.format(seconds)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "300", "-1s", "2d", "1,5s", "1 s", "ms", "1.s"})
  void refusesWhatIsNoDuration(String text) {
    assertThatThrownBy(() -> Durations.seconds(text))
        .hasMessageContaining("'" + text + "' is not a duration");
  }
}
