package dev.sojourn.cli.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.crds.Slo.Until;
import io.vertx.core.MultiMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationTest {
  /** The SLO is one second. */
  @ParameterizedTest
  @CsvSource({
    // until, status, header, first byte, end, failure, missed, judged
    "AUTO,       200, ,                                    0.1, 0.5, ,        0, 1",
    "AUTO,       200, ,                                    0.1, 2,   ,        1, 1",
    "FIRST_BYTE, 200, ,                                    0.1, 2,   ,        0, 1",
    "AUTO,       200, Content-Type:Text/Event-Stream; a=b, 0.1, 2,   ,        0, 1",
    "AUTO,       200, Content-Type:application/x-ndjson,   0.1, 2,   ,        0, 1",
    "AUTO,       200, Content-Type:text/event-stream,      1.5, 2,   ,        1, 1",
    "LAST_BYTE,  200, Content-Type:text/event-stream,      0.1, 2,   ,        1, 1",
    "AUTO,       200, Content-Type:text/event-stream,      0.1, 0.5, reset,   1, 1",
    "AUTO,       200, Content-Type:text/event-stream,      0.1, 30,  timeout, 0, 1",
    "AUTO,       200, Content-Type:text/event-stream,      NaN, 30,  timeout, 1, 1",
    "AUTO,       404, ,                                    0.1, 0.1, ,        0, 1",
    "FIRST_BYTE, 404, ,                                    0.1, 2,   ,        1, 1",
    "AUTO,       429, ,                                    0.1, 0.1, ,        1, 1",
    "AUTO,       429, x-ratelimit-remaining:0,             0.1, 0.1, ,        0, 1",
    "AUTO,       429, Sojourn-Cause:queue_full,            0.1, 0.1, ,        1, 1",
    "AUTO,       429, Sojourn-Cause:rate_limited,          0.1, 0.1, ,        0, 0",
    "AUTO,       500, ,                                    0.1, 0.1, ,        1, 1",
    "AUTO,       503, ,                                    NaN, 0.5, timeout, 1, 1",
    "AUTO,          , ,                                    NaN, 0.1, refused, 1, 1",
    "AUTO,          , ,                                    NaN, 0.5, timeout, 0, 0",
    "AUTO,          , ,                                    NaN, 2,   timeout, 1, 1",
  })
  void judgesEachKindOfAnswer(
      Until until,
      Integer status,
      String header,
      double firstByte,
      double end,
      String failure,
      int missed,
      int judged) {
    MultiMap headers = MultiMap.caseInsensitiveMultiMap();
    if (header != null) {
      headers.add(header.split(":", 2)[0], header.split(":", 2)[1]);
    }
    ResponseHead head = status == null ? null : new ResponseHead(status, headers);
    var request = new Observation(0, 0, until, head, firstByte, end, failure);
    Tally tally = new Tally(1);
    tally.add(request);

    assertThat(request.missed(1)).isEqualTo(missed == 1);
    assertThat(request.judged(1)).isEqualTo(judged == 1);
    assertThat(tally.misses(1)).isEqualTo(new Misses(missed, judged));
  }

  @Test
  void anSloAllowsExactlyItsBudgetAndNeedsARequest() {
    assertThat(new Misses(1, 10).meet(0.9)).isTrue();
    assertThat(new Misses(1, 1000).meet(0.999)).isTrue();
    assertThat(new Misses(2, 1000).meet(0.999)).isFalse();
    assertThat(Misses.NONE.meet(0.5)).isFalse();
  }
}
