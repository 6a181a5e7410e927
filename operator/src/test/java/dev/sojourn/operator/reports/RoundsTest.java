package dev.sojourn.operator.reports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.operator.cluster.Samples;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Occupancy;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RoundsTest {
  private static final Set<String> BOTH = Set.of("a", "b");

  private final Rounds rounds = new Rounds(0);

  private void hear(String gateway, boolean early, LoadReport load) {
    rounds.add(new GatewayReport(gateway, early, Map.of("shop/app", load)));
  }

  @Test
  void waitsForEveryGatewayAndAddsTheirLoads() {
    hear("a", false, Samples.load(1, 10, 2, 0));
    assertThat(rounds.close(BOTH, 0.5)).isEmpty();
    hear("b", false, Samples.load(1, 30, 3, 0));

    Round round = rounds.close(BOTH, 1).orElseThrow();

    assertThat(round.complete()).isTrue();
    assertThat(rate(round.of("shop/app"))).isEqualTo(40);
    assertThat(round.of("shop/app").occupancy().meanInFlight()).isEqualTo(5);
    assertThat(round.of("shop/other")).isEqualTo(LoadReport.idle(1));
  }

  @Test
  void twoReportsOfOneGatewayFollowEachOtherInTime() {
    hear("a", true, Samples.load(0.25, 1, 0, 4));
    assertThat(rounds.close(Set.of("a"), 0.3)).isEmpty();
    hear("a", false, Samples.load(0.75, 9, 4, 0));

    LoadReport load = rounds.close(Set.of("a"), 1).orElseThrow().of("shop/app");

    assertThat(rate(load)).isEqualTo(10);
    assertThat(load.occupancy()).isEqualTo(new Occupancy(3, 1, 0, 4, 4, 0));
  }

  @Test
  void goesOnWithoutASilentGatewayButSaysSo() {
    hear("a", false, Samples.load(1, 10, 2, 0));

    assertThat(rounds.close(BOTH, 2).orElseThrow().complete()).isFalse();
  }

  @Test
  void silenceIsNoRound() {
    assertThat(rounds.close(BOTH, 60)).isEmpty();
    assertThat(rounds.close(Set.of(), 61)).isEmpty();
  }

  @Test
  void fifteenSecondsOfListeningWithoutAReportAreSilence() {
    assertThat(rounds.silent(100)).isFalse();
    rounds.close(BOTH, 100);
    assertThat(rounds.silent(115)).isFalse();
    assertThat(rounds.silent(116)).isTrue();

    hear("a", false, Samples.load(1, 10, 2, 0));
    rounds.close(Set.of("a"), 117);
    assertThat(rounds.silent(132)).isFalse();
  }

  private static double rate(LoadReport load) {
    return load.arrivals().count() / load.interval();
  }
}
