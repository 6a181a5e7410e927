package dev.sojourn.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamedReportsTest {
  private static final PodLoad POD = new PodLoad("hello-1", 1, 0, false, 7, 1.5, 0.75);
  private static final LoadReport LOAD =
      new LoadReport(
          1,
          Arrivals.NONE,
          Occupancy.NONE,
          Outcomes.NONE,
          Service.NONE,
          BatchLoad.NONE,
          List.of(POD));

  private final List<Map.Entry<String, List<PodLoad>>> heard = new ArrayList<>();

  @Test
  void eachFunctionOfEachLineIsGivenAndAKeyOfALaterVersionIsPassedOver() throws IOException {
    String later =
        "{\"later\":{\"functions\":{\"x/y\":{\"pods\":[]}}}," + line("shop/b").substring(1);

    read(line("shop/a") + "{\"functions\":{}}\n" + later);

    assertThat(heard)
        .containsExactly(Map.entry("shop/a", List.of(POD)), Map.entry("shop/b", List.of(POD)));
  }

  @Test
  void aFunctionIsGivenBeforeItsLineHasEnded() {
    String line = line("shop/a");
    String cut = line.substring(0, line.length() - "}}\n".length()) + ",\"shop/b\":{";

    assertThatIOException().isThrownBy(() -> read(cut));
    assertThat(heard).containsExactly(Map.entry("shop/a", List.of(POD)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"[]", "{\"functions\":3}", "{\"functions\":{\"shop/a\":null}}"})
  void whatIsNoReportIsRefused(String line) {
    assertThatIOException().isThrownBy(() -> read(line)).withMessageContaining("not a report");
  }

  private static String line(String function) {
    return new String(
            ReportCodec.write(new GatewayReport("gw", false, Map.of(function, LOAD))), UTF_8)
        + "\n";
  }

  private void read(String lines) throws IOException {
    ReportCodec.readFunctions(
        new ByteArrayInputStream(lines.getBytes(UTF_8)),
        (function, report) -> heard.add(Map.entry(function, report.pods())));
  }
}
