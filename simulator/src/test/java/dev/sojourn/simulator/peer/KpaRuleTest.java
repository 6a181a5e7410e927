package dev.sojourn.simulator.peer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KpaRuleTest {
  @ParameterizedTest
  @CsvSource({
    "10, 2, 14, 14, 2, false",
    "10, 2, 16, 35, 5, true",
    "10, 2, 14, 21.5, 4, true",
    "10, 10, 0, 0, 5, false",
    "1, 0, 1, 1, 2, true",
    "100, 1, 71, 71, 2, true"
  })
  void decidesAsKnativesSourceDoes(
      int capacity, int ready, double stable, double panic, int wanted, boolean panics) {
    KpaRule rule = new KpaRule(capacity * 0.7);

    assertThat(rule.wanted(0, stable, panic, ready)).isEqualTo(wanted);
    assertThat(rule.wanted(2, 0, 0, 1)).as("once the load has gone").isEqualTo(panics ? wanted : 0);
  }

  @Test
  void keepsThePanicMarkForStrictlyMoreThanAStableWindow() {
    KpaRule rule = new KpaRule(7);
    rule.wanted(0, 16, 70, 2);

    assertThat(rule.wanted(60, 7, 7, 10)).isEqualTo(10);
    assertThat(rule.wanted(62, 7, 7, 10)).isEqualTo(5);
  }

  @Test
  void aYoungSeriesIsNotPaddedAndSilenceCountsOnlyBetweenWrites() {
    MetricWindow window = new MetricWindow(6);
    window.add(10, 6);
    assertThat(window.average(10)).isEqualTo(6);

    window.add(12, 3);
    assertThat(window.average(12)).isEqualTo(3);
    assertThat(window.average(15)).isEqualTo(3);
    assertThat(window.average(16)).isEqualTo(1.5);
    assertThat(window.isEmpty(18)).isTrue();

    window.add(30, 1);
    assertThat(window.average(30)).isEqualTo(1);
  }
}
