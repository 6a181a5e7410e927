package dev.sojourn.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HeapCeilingTest {
  private long live;
  private long garbage;
  private int collections;
  private final HeapCeiling ceiling =
      new HeapCeiling(
          () -> (live + garbage) << 20,
          () -> {
            garbage = 0;
            collections++;
          });

  /** Makes 320 MiB of garbage, and gives the most MiB that were in use. */
  private long overload() {
    long most = 0;
    for (int step = 0; step < 320; step++) {
      most = Math.max(most, live + ++garbage);
      ceiling.check();
    }
    return most;
  }

  @Test
  void garbageIsCollectedBeforeItPilesUp() {
    live = 20;

    assertThat(overload()).isEqualTo(53);
  }

  @Test
  void aHeapThatIsReallyFullIsNotCollectedAgainAndAgain() {
    live = 100;

    assertThat(overload()).isEqualTo(151);
    assertThat(collections).isEqualTo(7);
  }
}
