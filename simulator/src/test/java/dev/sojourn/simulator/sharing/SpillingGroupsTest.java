package dev.sojourn.simulator.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.queueing.spillover.SpillOver;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SpillingGroupsTest {
  private static final SpillOver UNGUARDED = new SpillOver(50, 0.5, 20, 0);

  private static SpillingGroups.Shares afterSurge(SpillOver rules) {
    return new SpillingGroups(100, rules, new SplittableRandom(1)).afterSurge(0.8, 300);
  }

  @Test
  void withoutAReserveTheCongestionOutlastsTheSurge() {
    SpillingGroups.Shares shares = afterSurge(UNGUARDED);

    assertThat(shares.rejected()).isBetween(0.11, 0.15);
    assertThat(shares.spilled()).isCloseTo(0.751, within(0.02));
  }

  @Test
  void aReserveOfThreeRecovers() {
    SpillingGroups.Shares shares = afterSurge(UNGUARDED.withReserve(3));

    assertThat(shares.rejected()).isLessThan(0.001);
    assertThat(shares.spilled()).isCloseTo(0.026, within(0.003));
  }

  @Test
  void theRecommendedReserveRecovers() {
    assertThat(afterSurge(UNGUARDED.withReserve(UNGUARDED.recommendedReserve(0.8))).rejected())
        .isLessThan(0.001);
  }
}
