package dev.sojourn.cli.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.distribution.Distribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NotationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100ms|0.1|0",
        "exp:1.5s|1.5|1",
        "lognormal:100ms,0.5|0.1|0.5",
        "5ms:0.9,55ms:0.1|0.01|1.5"
      })
  void readsDistributions(String text, double mean, double cv) {
    Distribution distribution = DistributionSyntax.parse(text);

    assertThat(distribution.mean()).isCloseTo(mean, within(1e-9));
    assertThat(distribution.cv()).isCloseTo(cv, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "100|is not a duration",
        "normal:1s|is not a distribution",
        "lognormal:1s|is not a distribution",
        "5ms:0.5,6ms:0.2|add up to 0.700",
        "5ms:0.5,6ms|is not a time with its probability",
        "absent.csv|no such file"
      })
  void explainsABadDistribution(String text, String message) {
    assertThatThrownBy(() -> DistributionSyntax.parse(text)).hasMessageContaining(message);
  }

  @Test
  void readsSamplesAndHistograms(@TempDir Path folder) throws IOException {
    Path samples = Files.writeString(folder.resolve("a.csv"), "id,Latency (ms)\n1,10\n2,30\n");
    Path histogram = Files.writeString(folder.resolve("b.csv"), "count;seconds\n3;0,1\n1;0,5\n");

    assertThat(DistributionSyntax.parse(samples.toString()).mean()).isCloseTo(0.02, within(1e-9));
    assertThat(DistributionSyntax.parse(histogram.toString()).mean()).isCloseTo(0.2, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "service_time_ms,cpu_time_ms\n200,20",
        "latency_ms,cpu_time_us\n200,20000",
        "durationInMs,CPU (ms)\n200,20",
        "latency_ms,cpu_usage_ms\n200,20",
        "cpu_seconds,response_time_ms\n0.02,200"
      })
  void ofAFileWithBothTimesEachOptionTakesItsOwn(String text, @TempDir Path folder)
      throws IOException {
    String file = Files.writeString(folder.resolve("a.csv"), text).toString();

    assertThat(DistributionSyntax.parse(file).mean()).isCloseTo(0.2, within(1e-9));
    assertThat(DistributionSyntax.parseCpuTime(file).mean()).isCloseTo(0.02, within(1e-9));
  }

  @Test
  void aCpuColumnIsTakenNeitherAsAShareNorForTheTimeThatPassed(@TempDir Path folder)
      throws IOException {
    Path share = Files.writeString(folder.resolve("a.csv"), "duration_ms,CPU (%)\n20,45\n");
    Path unknown = Files.writeString(folder.resolve("b.csv"), "took_ms,cpu_ms\n200,20\n");

    assertThat(DistributionSyntax.parseCpuTime(share.toString()).mean())
        .isCloseTo(0.02, within(1e-9));
    assertThatThrownBy(() -> DistributionSyntax.parse(unknown.toString()))
        .hasMessageEndingWith("it has took_ms, cpu_ms");
  }

  @Test
  void readsSlos() {
    assertThat(Slo.parse("300ms")).isEqualTo(new Slo(0.3, 95));
    assertThat(Slo.parse("1s@p99.9").quantile()).isEqualTo(0.999);
    assertThatThrownBy(() -> Slo.parse("1s@0.95")).hasMessageContaining("as in 300ms@95");
    assertThatThrownBy(() -> Slo.parse("1s@100")).hasMessageContaining("below 100");
  }
}
