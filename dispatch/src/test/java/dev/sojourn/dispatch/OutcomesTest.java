package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.Answer;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.Histogram;
import dev.sojourn.reports.LevelLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SlotLevel;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomesTest {
  private static final DispatchSettings SLO_OF_1 = DispatchSettings.defaults().withSloLatency(1);

  private final Host host = new Host(SLO_OF_1, "p");
  private final Dispatcher<String, String> dispatcher = host.dispatcher;

  @ParameterizedTest
  @CsvSource({
    "200, SERVED, 0, 1",
    "302, SERVED, 0, 1",
    "404, CALLER_ERROR, 0, 0",
    "429, CALLER_ERROR, 0, 0",
    "500, FAILED, 1, 0",
    "503, SHED, 1, 0"
  })
  void onlyAServedRequestIsTimedAndAnErrorIsAMiss(
      int status, Outcome outcome, long misses, long timed) {
    dispatcher.complete(host.arrive("a", 0), Answer.ofHttp(status), 0.25);
    LoadReport report = dispatcher.report(1);

    assertThat(host.records)
        .containsExactly(
            new RequestRecord(
                "default", "p", "", 0, outcome, 0, Double.NaN, 0.25, 0.25, false, 0, 0, 0));
    assertThat(report.outcomes().sloSamples()).isOne();
    assertThat(report.outcomes().sloMisses()).isEqualTo(misses);
    assertThat(report.outcomes().errors()).isEqualTo(misses);
    assertThat(report.service().times().count()).isEqualTo(timed);
  }

  @Test
  void anOpenRequestIsAMissAsSoonAsItIsLateAndOnlyOnce() {
    var slow = host.arrive("slow", 0);

    assertThat(dispatcher.report(0.9).outcomes().sloSamples()).isZero();
    assertThat(dispatcher.report(1.1).outcomes().sloMisses()).isOne();
    dispatcher.complete(slow, 5);
    assertThat(dispatcher.report(5).outcomes().sloSamples()).isZero();
  }

  @Test
  void aStreamThatBeganInTimeAndBreaksIsOneMiss() {
    var stream = host.stream(host.arrive("a", 0), 0.5);
    LoadReport before = dispatcher.report(2);
    dispatcher.breakOff(stream, 3);
    Outcomes outcomes = before.followedBy(dispatcher.report(3)).outcomes();

    assertThat(List.of(outcomes.sloSamples(), outcomes.sloMisses())).containsExactly(1L, 1L);
  }

  @Test
  void aHeadAloneDoesNotStopTheClockButEndsTheTimeout() {
    var download = host.arrive("a", 0);
    dispatcher.respond(download, false, 0.1);
    dispatcher.firstByte(download, 0.2);
    dispatcher.tick(40);
    dispatcher.complete(download, 50);

    assertThat(host.refused).isEmpty();
    assertThat(host.records.get(0).latency()).isEqualTo(50);
    assertThat(dispatcher.report(50).outcomes().sloMisses()).isOne();
  }

  @Test
  void aSlowCallersTimeCountsNeitherAgainstTheSloNorAsWork() {
    var upload = host.arrive("upload", 0);
    dispatcher.awaitCaller(upload, 0.25, 0.5);
    dispatcher.tick(60);
    assertThat(dispatcher.report(60).outcomes().sloSamples()).isZero();
    dispatcher.resume(upload, 60);
    dispatcher.complete(upload, 60.5);
    LoadReport report = dispatcher.report(61);

    assertThat(report.outcomes().sloMisses()).isZero();
    assertThat(report.service().times()).isEqualTo(Histogram.of(0.75));
    assertThat(host.records.get(0).inSlot()).isEqualTo(60.5);
  }

  @Test
  void aCallerWhoLeavesInTimeIsNoMissHoweverLongThePodGoesOn() {
    var request = host.arrive("a", 0);
    dispatcher.leave(request, 0.5);
    dispatcher.complete(request, 3);

    assertThat(host.records.get(0).outcome()).isEqualTo(Outcome.ABANDONED);
    assertThat(dispatcher.report(3).outcomes().sloSamples()).isZero();
  }

  @Test
  void streamsFreeTheOrdinarySlotsUpToTheStreamSlots() {
    dispatcher.configure(SLO_OF_1.withConcurrencyLimit(1).withStreamSlots(2), 0);
    List.of("a", "b", "c", "d").forEach(request -> host.arrive(request, 0));
    for (int stream = 0; stream < 3; stream++) {
      assertThat(host.sent).hasSize(stream + 1);
      host.stream(host.last(), 0.1);
    }

    assertThat(host.sent).hasSize(3);
  }

  @Test
  void streamsWithNothingToSayDoNotHoldUpOtherRequests() {
    dispatcher.configure(SLO_OF_1.withConcurrencyLimit(1).withStreamSlots(100), 0);
    dispatcher.complete(host.arrive("usual", 0), 0.02);
    dispatcher.respond(host.arrive("feed", 1), true, 1);
    dispatcher.report(2.5);
    dispatcher.respond(host.arrive("second feed", 3), true, 3);
    host.arrive("ordinary", 3);

    assertThat(host.routes).endsWith("ordinary>p");
  }

  @Test
  void eachClassIsJudgedAndTimedApart() {
    dispatcher.configure(SLO_OF_1.withClasses(Map.of("report", 5.0)), 0);
    var report = dispatcher.arrive("r", 0, Dispatcher.NO_ZONE, "report", 0);
    dispatcher.complete(host.arrive("other", 0), 2);
    dispatcher.complete(report, 3);
    List<ClassLoad> classes = dispatcher.report(3).byClass();

    assertThat(classes).map(ClassLoad::name).containsExactly("default", "report");
    assertThat(classes).map(part -> part.outcomes().sloMisses()).containsExactly(1L, 0L);
    assertThat(classes.get(1).service().levels())
        .containsExactly(new LevelLoad(1, 1, 1), new LevelLoad(2, 1, 0));
  }

  @ParameterizedTest
  @CsvSource({"OK, SHED", "TOO_MANY_REQUESTS, CALLER_ERROR"})
  void a429IsSheddingOnlyIfItComesWithLoad(Answer toLoneRequests, Outcome underLoad) {
    for (int second = 0; second < 10; second++) {
      dispatcher.complete(host.arrive("alone", second), toLoneRequests, second + 0.1);
    }
    host.arrive("held", 10);
    dispatcher.complete(host.arrive("second", 10), Answer.TOO_MANY_REQUESTS, 10);

    assertThat(host.records.get(10).outcome()).isEqualTo(underLoad);
  }

  @Test
  void aPodThatBreaksOffAllItHoldsHasDiedOnce() {
    dispatcher.breakOff(host.arrive("alone", 0), 0);
    dispatcher.tick(5);
    Stream.of("a", "b", "c")
        .map(request -> host.arrive(request, 5))
        .toList()
        .forEach(request -> dispatcher.breakOff(request, 5));

    assertThat(dispatcher.report(6).slotLevels())
        .containsExactly(new SlotLevel(1, 0, 1, 0), new SlotLevel(3, 0, 0, 1));
  }
}
