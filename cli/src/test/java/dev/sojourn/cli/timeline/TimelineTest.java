package dev.sojourn.cli.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimelineTest {
  private static final List<Moment> MOMENTS =
      List.of(
          new Moment(0, 5, 1, 1, 0.2, null, "Steady."),
          new Moment(1, 5, 1, 1, 0.2, null, "Steady."),
          new Moment(6, 40, 4, 1, 0.9, 0.25, "Rising."),
          new Moment(8, 0, 0, 0, null, null, "Idle."),
          new Moment(20, 0, 0, 0, null, null, "Idle."));

  @Test
  void weighsPodsByTimeAndListsEachChangeOnce() {
    Timeline timeline = new Timeline();
    MOMENTS.forEach(timeline::add);

    assertThat(timeline.meanReplicas()).isEqualTo((6 * 1 + 2 * 4) / 20.0);
    assertThat(timeline.decisions().rows())
        .map(row -> row.get(3))
        .containsExactly("Steady.", "Rising.", "Idle.");
  }

  @Test
  void printsChangesAndIsSilentWhileIdle() {
    List<String> lines = new ArrayList<>();
    MOMENTS.forEach(new Ticker(lines::add, 5)::show);

    assertThat(lines).hasSize(3).contains("    6s    40.0    1/4     900ms     250ms  Rising.");
  }
}
