package dev.sojourn.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SloRecordTest {
  private final SloRecord record = new SloRecord();

  @Test
  void theRatiosWeighEveryRequestOfTheRunAlike() {
    assertThat(record.missRatio()).isNull();

    record.add(new Outcomes(Histogram.EMPTY, 90, 0, 0, 0, 0, Map.of(Refusal.RATE_LIMITED, 50L)));
    record.add(new Outcomes(Histogram.EMPTY, 10, 8, 0, 0, 3, Map.of(Refusal.QUEUE_TIMEOUT, 2L)));

    assertThat(record.missRatio()).isEqualTo(0.08);
    assertThat(record.errorRatio()).isEqualTo(0.05);
  }

  @Test
  void tellsOfAMissOfEachNewCauseAndOfItsEnd() {
    Stream<Compliance> verdicts =
        Stream.of(
            verdict(null, "Fine."),
            verdict(Cause.ERRORS, "Errors."),
            verdict(Cause.ERRORS, "More errors."),
            Compliance.UNKNOWN,
            verdict(Cause.TOO_FEW_PODS, "Too few."),
            verdict(null, "Fine."));

    assertThat(verdicts.flatMap(verdict -> record.news(verdict).stream()))
        .containsExactly("SLO missed: Errors.", "SLO missed: Too few.", "SLO met again: Fine.");
  }

  private static Compliance verdict(Cause cause, String message) {
    return new Compliance(100, 0, 0, cause, message, List.of());
  }
}
