package dev.sojourn.simulator.peer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HpaRuleTest {
  @Test
  void growsFromOnePodToFourEightAndSixteen() {
    HpaRule rule = new HpaRule(0.05, 300, 1);

    assertThat(rule.wanted(15, 1, 1, 1)).isEqualTo(4);
    assertThat(rule.wanted(30, 4, 4, 1)).isEqualTo(8);
    assertThat(rule.wanted(45, 8, 8, 1)).isEqualTo(16);
  }

  @Test
  void ignoresAChangeWithinTheTolerance() {
    assertThat(new HpaRule(0.5, 300, 10).wanted(15, 10, 10, 0.54)).isEqualTo(10);
    assertThat(new HpaRule(0.5, 300, 10).wanted(15, 10, 10, 0.56)).isEqualTo(12);
  }

  @Test
  void countsUnreadyPodsAsIdleOnTheWayUp() {
    assertThat(new HpaRule(0.5, 300, 8).wanted(15, 8, 4, 1)).isEqualTo(8);
    assertThat(new HpaRule(0.5, 300, 6).wanted(15, 6, 4, 1)).isEqualTo(8);
  }

  @Test
  void shrinksOnlyAfterFiveMinutes() {
    HpaRule rule = new HpaRule(0.5, 300, 10);

    assertThat(rule.wanted(285, 10, 10, 0.1)).isEqualTo(10);
    assertThat(rule.wanted(300, 10, 10, 0.1)).isEqualTo(2);
  }
}
