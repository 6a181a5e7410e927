package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.reports.BatchLoad;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BatchingTest {
  private static final DispatchSettings SETTINGS =
      DispatchSettings.defaults().withConcurrencyLimit(1).withSloLatency(1).withBatching(4, 0.95);

  @Test
  void aFullBatchGoesAtOnceAndNeverOvershoots() {
    Host host = new Host(SETTINGS, "p", "q", "r");
    host.arriveRows("a", 1, 0);
    host.arriveRows("b", 3, 0);
    host.arriveRows("c", 2, 0);
    host.arriveRows("huge", 9, 0);
    assertThat(host.routes).containsExactly("a+b>p", "c>q", "huge>r");
  }

  @Test
  void onlyEqualKeysMerge() {
    Host host = new Host(SETTINGS, "p", "q");
    host.arriveRows("a", 1, 0);
    host.dispatcher.arriveBatchable("other", 10, "another key", 1, 0);
    host.arriveRows("b", 1, 0);
    host.dispatcher.tick(host.dispatcher.nextDeadline());
    assertThat(host.routes).containsExactly("a+b>p", "other>q");
  }

  @Test
  void theDeadlineLeavesTheOldestRequestTheLatencyThatWasSeen() {
    Host host = new Host(SETTINGS, "p");
    host.arriveRows("a", 4, 0);
    host.dispatcher.complete(host.last(), 0.3);
    host.arriveRows("b", 1, 1);
    host.arriveRows("c", 1, 1.2);
    assertThat(host.dispatcher.nextDeadline()).isCloseTo(1 + 0.8 - 0.3, within(1e-9));
  }

  @Test
  void aLoneRequestMeetsATightSloFromTheFirstOn() {
    Host host = new Host(SETTINGS.withSloLatency(0.2).withBatching(64, 0.95), "p");
    for (int i = 0; i < 5; i++) {
      host.arriveRows("r" + i, 1, i);
      double sentAt = host.dispatcher.nextDeadline();
      host.dispatcher.tick(sentAt);
      host.dispatcher.complete(host.last(), sentAt + 0.1);
    }
    Outcomes outcomes = host.dispatcher.report(5).outcomes();
    assertThat(outcomes.sloSamples()).isEqualTo(5);
    assertThat(outcomes.sloMisses()).isZero();
  }

  @Test
  void aModelTooSlowToWaitForIsSentAtOnce() {
    Host host = new Host(SETTINGS, "p");
    host.arriveRows("a", 4, 0);
    host.dispatcher.complete(host.last(), 0.9);
    host.arriveRows("b", 1, 1);
    assertThat(host.routes).endsWith("b>p");
  }

  @Test
  void aBatchGrowsWhileItWaitsForAPodAndItsRequestsTimeOutSingly() {
    Host host = new Host(SETTINGS.withTimeout(5));
    host.arriveRows("a", 1, 0);
    assertThat(host.dispatcher.reportDue()).isTrue();
    host.arriveRows("b", 1, 3);
    host.dispatcher.abandon(host.arriveRows("gone", 1, 3), 4);
    host.dispatcher.tick(5);
    host.arriveRows("c", 1, 6);
    host.addPod("p", 7);
    assertThat(host.refused).isEqualTo(Map.of("a", Refusal.QUEUE_TIMEOUT));
    assertThat(host.routes).containsExactly("b+c>p");
    assertThat(host.dispatcher.nextDeadline()).isEqualTo(8);
  }

  @Test
  void bisectingIsolatesOneRequest() {
    Host host = new Host(SETTINGS, "p");
    List.of("a", "bad", "c", "d").forEach(request -> host.arriveRows(request, 1, 0));
    host.dispatcher.bisect(host.last(), 0.1);
    host.dispatcher.bisect(host.last(), 0.2);
    for (int i = 0; i < 3; i++) {
      host.dispatcher.complete(host.last(), 0.3);
    }
    assertThat(host.routes)
        .containsExactlyInAnyOrder("a+bad+c+d>p", "a+bad>p", "a>p", "bad>p", "c+d>p");
    assertThat(host.dispatcher.report(1).outcomes().sloSamples()).isEqualTo(4);
  }

  @Test
  void theReportCountsCallersInLatencyAndBatchesInService() {
    Host host = new Host(SETTINGS, "p");
    host.arriveRows("a", 1, 0);
    host.arriveRows("b", 3, 0.25);
    host.dispatcher.complete(host.last(), 0.75);
    LoadReport report = host.dispatcher.report(1);
    assertThat(report.arrivals().count()).isEqualTo(2);
    assertThat(report.outcomes().latency()).isEqualTo(Histogram.of(0.75, 0.5));
    assertThat(report.service().times()).isEqualTo(Histogram.of(0.5));
    assertThat(report.occupancy().meanWaiting()).isZero();
    assertThat(report.batches()).isEqualTo(new BatchLoad(1, 2, 4, 0.5, 1, 4, 4));
  }

  @Test
  void turningBatchingOffReleasesWhatHasGathered() {
    Host host = new Host(SETTINGS, "p", "q");
    host.arriveRows("a", 1, 0);
    host.dispatcher.configure(DispatchSettings.defaults(), 0);
    host.arriveRows("b", 1, 0);
    assertThat(host.routes).containsExactly("a>p", "b>q");
  }
}
