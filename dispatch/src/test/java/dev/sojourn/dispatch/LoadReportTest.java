package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LevelLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.Service;
import java.util.List;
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
  void aStreamKeepsTheFunctionActiveAndIsTimedToItsFirstByte() {
    Host host = new Host(DispatchSettings.defaults().withSloLatency(1), "p");
    var socket = host.arrive("socket", 0);
    host.stream(socket, 0.25);
    assertThat(host.dispatcher.report(1).service().times()).isEqualTo(Histogram.of(0.25));
    host.dispatcher.complete(socket, 2);
    LoadReport report = host.dispatcher.report(2);
    assertThat(report.active()).isTrue();
    assertThat(report.occupancy().meanStreams()).isEqualTo(1);
    assertThat(report.outcomes()).isEqualTo(new Outcomes(Histogram.EMPTY, 1, 0, 0, 0, 0, Map.of()));
    assertThat(report.service().streamSeconds()).isEqualTo(1.75);
    assertThat(host.dispatcher.report(3).active()).isFalse();
  }

  @Test
  void aPodThatJoinsOthersIsTimedOnceItsFirstRequestsHaveEnded() {
    Host host = new Host(DispatchSettings.defaults());
    joinAnAnsweringPod(host);

    var first = host.arrive("first", 1);
    var second = host.arrive("second", 1);
    host.dispatcher.complete(first, 2);
    var third = host.arrive("third", 5);
    host.dispatcher.abandon(second, 6);
    host.dispatcher.complete(third, 7);
    LoadReport report = host.dispatcher.report(7);

    assertThat(report.service().times()).isEqualTo(Histogram.of(2));
    assertThat(report.service().levels()).containsExactly(new LevelLoad(1, 1, 1));
    assertThat(report.outcomes().latency()).isEqualTo(Histogram.of(1, 2));
  }

  @Test
  void theFirstBatchOfAPodThatJoinsOthersIsNoSample() {
    Host host = new Host(DispatchSettings.defaults().withSloLatency(1).withBatching(8, 0.95));
    joinAnAnsweringPod(host);
    for (int round = 1; round <= 2; round++) {
      host.arriveRows("rows", 1, 10 * round);
      host.dispatcher.tick(10 * round + 1);
      host.dispatcher.complete(host.last(), 10 * round + 2);
    }

    assertThat(host.dispatcher.report(30).batches().batches()).isOne();
  }

  @Test
  void podsAreTimedFromTheStartWhileTheirRevisionsSpeedIsUnknown() {
    Host host = new Host(DispatchSettings.defaults());
    var early = List.of(host.addPod("p", 0), host.addPod("q", 0));
    List.of(host.arrive("a", 0), host.arrive("b", 0))
        .forEach(request -> host.dispatcher.complete(request, 1));
    early.forEach(host.dispatcher::removePod);
    host.dispatcher.addPod("after zero", "", Dispatcher.NO_ZONE, "next", 0, 2);
    host.dispatcher.complete(host.arrive("c", 2), 5);

    assertThat(host.dispatcher.report(5).service().times()).isEqualTo(Histogram.of(1, 1, 3));
  }

  /** Leaves the new pod to take all requests, from a fresh report at 1 s. */
  private static void joinAnAnsweringPod(Host host) {
    var old = host.addPod("old", 0);
    host.dispatcher.complete(host.arrive("earlier", 0), 1);
    host.addPod("new", 1);
    host.dispatcher.removePod(old);
    host.dispatcher.report(1);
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
