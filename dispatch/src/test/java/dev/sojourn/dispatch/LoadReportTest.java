package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LoadReportTest {
  /** One pod holds "a" from 0 to 3 s and "b" from 1 to 2 s; "c" waits from 1.5 s and gives up. */
  private static LoadReport overlapping() {
    Host host =
        new Host(DispatchSettings.defaults().withConcurrencyLimit(2).withSloLatency(2), "p");
    var a = host.arrive("a", 0);
    var b = host.arrive("b", 1);
    host.dispatcher.abandon(host.arrive("c", 1.5), 1.9);
    host.dispatcher.complete(b, 2);
    host.dispatcher.complete(a, 3);
    return host.dispatcher.report(4);
  }

  @Test
  void tellsTheTimeAndCompletionsAtEachConcurrency() {
    Service service = overlapping().service();
    assertThat(service.levels()).containsExactly(new LevelLoad(1, 2, 1), new LevelLoad(2, 1, 1));
    assertThat(service.times().sum()).isEqualTo(4);
    assertThat(service.shares()).isEqualTo(Histogram.of(0.5, 2.5));
  }

  @Test
  void averagesOverTimeAndJudgesTheSlo() {
    LoadReport report = overlapping();
    assertThat(report.interval()).isEqualTo(4);
    assertThat(report.arrivals().count()).isEqualTo(3);
    assertThat(report.occupancy().meanInFlight()).isCloseTo(1, within(1e-12));
    assertThat(report.occupancy().meanWaiting()).isCloseTo(0.1, within(1e-12));
    assertThat(report.occupancy().peak()).isEqualTo(3);
    assertThat(report.outcomes())
        .isEqualTo(new Outcomes(Histogram.of(1, 3), 2, 1, 0, 1, 0, Map.of()));
  }

  @Test
  void mergingAddsCountsAndKeepsTheInterval() {
    LoadReport merged = overlapping().merge(overlapping()).merge(LoadReport.idle(4));
    assertThat(merged.interval()).isEqualTo(4);
    assertThat(merged.arrivals().count()).isEqualTo(6);
    assertThat(merged.outcomes().latency()).isEqualTo(Histogram.of(1, 3, 1, 3));
    assertThat(merged.service().levels().get(1)).isEqualTo(new LevelLoad(2, 2, 2));
    assertThat(merged.pods()).containsExactly(new PodLoad("p", 0, 1, false, 4, 8, 6));
  }

  @Test
  void aStreamKeepsTheFunctionActiveButIsNoSample() {
    Host host = new Host(DispatchSettings.defaults().withSloLatency(1), "p");
    var socket = host.arrive("socket", 0);
    host.dispatcher.stream(socket, 0);
    host.dispatcher.report(1);
    host.dispatcher.complete(socket, 2);
    LoadReport report = host.dispatcher.report(2);
    assertThat(report.active()).isTrue();
    assertThat(report.occupancy().meanStreams()).isEqualTo(1);
    assertThat(report.outcomes()).isEqualTo(Outcomes.NONE);
    assertThat(report.service()).isEqualTo(Service.NONE);
    assertThat(host.dispatcher.report(3).active()).isFalse();
  }

  @Test
  void dispersionTellsABeatFromABurst() {
    Host beat = new Host(DispatchSettings.defaults(), "p");
    Host burst = new Host(DispatchSettings.defaults(), "p");
    for (int i = 0; i < 10; i++) {
      beat.arrive("r", 0.05 + i * 0.1);
      burst.arrive("r", 0.05);
    }
    assertThat(beat.dispatcher.report(1).arrivals().dispersion(1)).isZero();
    assertThat(burst.dispatcher.report(1).arrivals().dispersion(1)).isEqualTo(10);
  }

  @Test
  void aHistogramFollowsAnExponentialDistribution() {
    Histogram histogram =
        Histogram.of(new Random(1).doubles(200_000).map(u -> -0.1 * Math.log(u)).toArray());
    assertThat(histogram.quantile(0.95)).isCloseTo(0.1 * Math.log(20), within(0.003));
    assertThat(histogram.cv()).isCloseTo(1, within(0.01));
    assertThat(Histogram.of(0, 1e9).count()).isEqualTo(2);
  }
}
