package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.pods.Split;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.RevisionLoad;
import dev.sojourn.reports.Tally;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  private static final DispatchSettings SETTINGS = DispatchSettings.defaults().withSloLatency(1);

  private Host host;
  private double now;

  private void start(DispatchSettings settings, int percent, String... revisions) {
    host = new Host(settings.withSplit(new Split("old", "new", percent)));
    for (int i = 0; i < revisions.length; i++) {
      host.dispatcher.addPod(
          revisions[i] + i, revisions[i], Dispatcher.NO_ZONE, revisions[i], 0, 0);
    }
  }

  /** Sends requests one at a time. The candidate gives this answer, and the others serve. */
  private void serve(int requests, Answer ofCandidate) {
    for (int i = 0; i < requests; i++) {
      var ticket = host.arrive("r", now);
      now += 0.01;
      host.dispatcher.complete(
          ticket, ticket.pod().target().equals("new") ? ofCandidate : Answer.OK, now);
    }
  }

  private long sentTo(String revision) {
    return host.routes.stream().filter(route -> route.endsWith(">" + revision)).count();
  }

  private RevisionLoad loadOf(String revision, LoadReport report) {
    return report.revisions().stream()
        .filter(load -> load.revision().equals(revision))
        .findFirst()
        .orElseThrow();
  }

  private Tally tallyOf(String revision) {
    return Tally.total(loadOf(revision, host.dispatcher.report(now)).tallies());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 50, 99, 100})
  void aCandidateThatFailsAtOnceGetsExactlyItsShareAndIsNotEjected(int percent) {
    start(SETTINGS, percent, "old", "old", "new");

    for (int hundreds = 1; hundreds <= 5; hundreds++) {
      serve(100, Answer.ERROR);
      assertThat(sentTo("new")).isEqualTo((long) hundreds * percent);
      assertThat(tallyOf("new")).isEqualTo(new Tally(percent, percent, 0, 0));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 10, 20})
  void callersWhoTakeTurnsAllMeetTheCandidate(int callers) {
    start(SETTINGS, 5, "old", "new");
    serve(2000, Answer.OK);

    assertThat(
            IntStream.range(0, 2000)
                .filter(i -> host.routes.get(i).endsWith("new"))
                .map(i -> i % callers)
                .distinct())
        .hasSize(callers);
  }

  @Test
  void batchesAreSplitAndTalliedAsOne() {
    start(SETTINGS.withBatching(2, 0.95), 20, "old", "new");
    while (host.sent.size() < 100) {
      int before = host.sent.size();
      host.arriveRows("a", 1, now);
      host.arriveRows("b", 1, now);
      host.dispatcher.tick(now += 1);
      List.copyOf(host.sent.subList(before, host.sent.size()))
          .forEach(batch -> host.dispatcher.complete(batch, now));
    }

    assertThat(host.routes.subList(0, 100)).filteredOn(route -> route.endsWith("new")).hasSize(20);
    assertThat(host.routes).contains("a+b>new");
    assertThat(tallyOf("new").answers()).isEqualTo(sentTo("new"));
  }

  @Test
  void nobodyWaitsForACandidateThatIsFullOrHasNoPod() {
    start(SETTINGS.withConcurrencyLimit(1), 100, "old", "new");
    host.arrive("stuck", now);
    serve(10, Answer.OK);
    assertThat(sentTo("old")).isEqualTo(10);

    start(SETTINGS, 50, "old");
    serve(10, Answer.OK);
    assertThat(sentTo("old")).isEqualTo(10);
  }

  @Test
  void aBusyCandidateHasItsTurnsPutOffAndThenGetsThemBack() {
    start(SETTINGS, 10, "old", "new");
    var first = host.arrive("long", now);
    serve(29, Answer.OK);
    assertThat(sentTo("new")).isOne();

    host.dispatcher.complete(first, now);
    serve(70, Answer.OK);
    assertThat(sentTo("new")).isEqualTo(10);
  }

  @Test
  void aQueueBehindTheStablePodsDoesNotDrainIntoTheCandidate() {
    start(SETTINGS.withConcurrencyLimit(1), 5, "old", "new");
    for (int i = 0; i < 50; i++) {
      var ticket = host.arrive("r", now);
      if (ticket.pod() != null && ticket.pod().target().equals("new")) {
        host.dispatcher.complete(ticket, Answer.ERROR, now);
      }
    }

    assertThat(sentTo("new")).as("its turn, and three in advance").isEqualTo(4);
    assertThat(host.dispatcher.waiting()).isEqualTo(45);
  }

  @Test
  void aRevisionThatIsNotNamedServesOnlyWhenNoOtherCan() {
    start(SETTINGS, 10, "old", "other");
    serve(20, Answer.OK);
    assertThat(sentTo("other")).isZero();

    host.dispatcher.drainPod(host.last().pod());
    serve(20, Answer.OK);
    assertThat(sentTo("other")).isEqualTo(20);
  }

  @Test
  void aCandidateWithoutAShareDoesNotKeepTheStableTemplateAsleep() {
    start(SETTINGS, 0, "new");
    host.arrive("r", now);

    assertThat(host.sent).isEmpty();
    assertThat(host.dispatcher.reportDue()).isTrue();
  }

  @Test
  void eachTemplatesSpeedIsReportedApart() {
    start(SETTINGS, 50, "old", "new");
    serve(100, Answer.OK);
    host.dispatcher.report(now);
    serve(100, Answer.OK);
    LoadReport report = host.dispatcher.report(now);

    assertThat(report.outcomes().sloSamples()).isEqualTo(100);
    assertThat(report.service().times().count()).isEqualTo(50);
    assertThat(loadOf("new", report).alone(1).service().times().count()).isEqualTo(50);
  }

  @Test
  void aRequestIsLateWhileStillOpenButNotForItsTimeInTheQueue() {
    start(SETTINGS.withConcurrencyLimit(1), 100, "new");
    serve(1, Answer.OK);
    now += 31;
    host.dispatcher.report(now);
    var slow = host.arrive("slow", now);
    var queued = host.arrive("queued", now);
    now += 2;
    assertThat(tallyOf("new")).isEqualTo(new Tally(0, 0, 1, 1));

    host.dispatcher.complete(slow, now);
    host.dispatcher.complete(queued, now + 0.1);
    now += 1;
    assertThat(tallyOf("new")).isEqualTo(new Tally(2, 0, 1, 0));
  }

  @Test
  void latenessInACrowdThatTheStablePodsAreSparedIsLeftOut() {
    start(SETTINGS, 100, "old", "old", "new");
    serve(1, Answer.OK);
    now += 31;
    host.dispatcher.report(now);
    var crowd = List.of(host.arrive("a", now), host.arrive("b", now), host.arrive("c", now));
    now += 2;
    crowd.forEach(ticket -> host.dispatcher.complete(ticket, now));

    assertThat(tallyOf("new")).isEqualTo(new Tally(3, 0, 1, 1));
  }
}
