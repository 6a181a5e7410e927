package dev.sojourn.reports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReportCodecTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static byte[] fixture(String name) throws IOException {
    try (InputStream file = ReportCodecTest.class.getResourceAsStream(name)) {
      return file.readAllBytes();
    }
  }

  @Test
  void aReportOfVersionOneIsReadWithNothingKnownOfWhatItLacks() throws IOException {
    GatewayReport report = ReportCodec.read(fixture("/report-v1.json"));
    LoadReport load = report.functions().get("shop/app");

    assertThat(report.version()).isOne();
    assertThat(load.outcomes())
        .isEqualTo(
            new Outcomes(Histogram.of(0.25, 0.5), 3, 1, 0, 0, 0, Map.of(Refusal.QUEUE_FULL, 1L)));
    assertThat(load.pods()).containsExactly(new PodLoad("app-1", 0, 0.5, false, 2, 0.5, 0.5));
    assertThat(load.byClass()).map(ClassLoad::name).containsExactly("default");
    assertThat(load.merge(LoadReport.idle(1)).hasStreamSlots()).isFalse();
    assertThat(load.merge(LoadReport.idle(1)).splitsRequests()).isFalse();
  }

  @Test
  void whatIsWrittenKeepsEveryKeyOfVersionOne() throws IOException {
    byte[] released = fixture("/report-v1.json");

    assertContains(
        JSON.readTree(ReportCodec.write(ReportCodec.read(released))), JSON.readTree(released));
  }

  private static void assertContains(JsonNode written, JsonNode released) {
    if (released.isObject()) {
      released
          .properties()
          .forEach(key -> assertContains(written.path(key.getKey()), key.getValue()));
    } else if (released.isArray()) {
      assertThat(written).hasSameSizeAs(released);
      for (int i = 0; i < released.size(); i++) {
        assertContains(written.get(i), released.get(i));
      }
    } else {
      assertThat(written).isEqualTo(released);
    }
  }

  @Test
  void theNewFiguresSurviveTheWire() throws IOException {
    var outcomes = new Outcomes(Histogram.of(1), 9, 8, 0, 0, 5, Map.of(), 3, 1, 8);
    var health = new PodHealth(true, PodHealth.Fault.HUNG, 12, true, 0.0);
    var load =
        new LoadReport(
            1,
            Arrivals.NONE,
            Occupancy.NONE,
            outcomes,
            Service.NONE,
            BatchLoad.NONE,
            List.of(new PodLoad("a", 2, 0, false, 0, 0, 1, 12, health)),
            null,
            List.of(new ClassLoad("report", 9, outcomes, Service.NONE)),
            List.of(new SlotLevel(3, 1, 3, 1)),
            true);
    var report = new GatewayReport("a", false, Map.of("shop/app", load));

    assertThat(ReportCodec.read(ReportCodec.write(report))).isEqualTo(report);
  }

  @Test
  void theLoadByRevisionIsReadWrittenAndMerged() throws IOException {
    byte[] line = fixture("/report-v3.json");
    LoadReport load = ReportCodec.read(line).functions().get("shop/app");

    assertContains(JSON.readTree(ReportCodec.write(ReportCodec.read(line))), JSON.readTree(line));
    assertThat(load.splitsRequests()).isTrue();
    assertThat(load.merge(load).revisions())
        .containsExactly(
            new RevisionLoad("aaa", Map.of("default", new Tally(38, 0, 36, 2))),
            new RevisionLoad("bbb", Map.of("default", new Tally(2, 2, 0, 0))));
  }

  @Test
  void aLaterVersionIsReadAsFarAsItIsKnown() throws IOException {
    String line = "{\"version\":9,\"gateway\":\"a\",\"news\":[1],\"functions\":{}}";

    assertThat(ReportCodec.read(line.getBytes(UTF_8)))
        .isEqualTo(new GatewayReport(9, "a", false, Map.of()));
  }
}
