package dev.sojourn.autoscaler.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SlotLevel;
import java.util.List;
import org.junit.jupiter.api.Test;

class PodLimitLearnerTest {
  private final PodLimitLearner learner = new PodLimitLearner();

  private void observe(int seconds, SlotLevel... levels) {
    LoadReport idle = LoadReport.idle(1);
    for (int second = 0; second < seconds; second++) {
      learner.observe(
          new LoadReport(
              1,
              idle.arrivals(),
              idle.occupancy(),
              idle.outcomes(),
              idle.service(),
              idle.batches(),
              List.of(),
              null,
              List.of(),
              List.of(levels),
              true));
    }
  }

  private static SlotLevel served(int slots, int count) {
    return new SlotLevel(slots, count, 0, 0);
  }

  private static SlotLevel lost(int slots, int count) {
    return new SlotLevel(slots, 0, count, 0);
  }

  @Test
  void aLimitFromSheddingIsTriedAgainEverMoreRarely() {
    observe(2, served(1, 2), served(2, 3), lost(3, 15));
    assertThat(learner.limit()).isEqualTo(2);

    observe(600, served(2, 20));
    assertThat(learner.limit()).isEqualTo(3);
    observe(2, served(2, 20), lost(3, 2));
    observe(1100, served(2, 20));
    assertThat(learner.limit()).isEqualTo(2);
  }

  @Test
  void aLimitFromDeathsIsKeptForADay() {
    observe(2, served(4, 5), new SlotLevel(6, 0, 0, 1));
    observe(80_000, served(4, 5));

    assertThat(learner.limit()).isEqualTo(4);
  }

  @Test
  void oneDeathOrErrorsAtEveryLoadTeachNoLimit() {
    observe(1, served(2, 5), new SlotLevel(3, 0, 0, 1));
    assertThat(learner.limit()).isNull();

    observe(60, new SlotLevel(1, 3, 7, 0), new SlotLevel(2, 3, 7, 0), new SlotLevel(3, 3, 7, 0));
    assertThat(learner.limit()).isNull();
  }

  @Test
  void anOutageTakesBackALimitThatWasLearnedAsItBegan() {
    observe(2, served(1, 5), lost(2, 10));
    assertThat(learner.limit()).isOne();

    observe(1, lost(1, 10));
    assertThat(learner.limit()).isNull();
  }
}
