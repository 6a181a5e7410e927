package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DispatcherTest {
  private static final DispatchSettings ONE_SLOT =
      DispatchSettings.defaults().withConcurrencyLimit(1);

  @Test
  void sendsToTheLeastLoadedPod() {
    Host host = new Host(DispatchSettings.defaults(), "p", "q");
    host.arrive("a", 0);
    var b = host.arrive("b", 0);
    host.arrive("c", 0);
    host.dispatcher.complete(b, 1);
    host.arrive("d", 1);
    host.arrive("e", 1);
    assertThat(host.routes).containsExactly("a>p", "b>q", "c>p", "d>q", "e>q");
  }

  @Test
  void holdsRequestsAtZeroAndAsksForOneReportAtOnce() {
    Host host = new Host(ONE_SLOT);
    var first = host.arrive("a", 0);
    assertThat(host.dispatcher.reportDue()).isTrue();
    assertThat(host.dispatcher.report(0).occupancy().waiting()).isEqualTo(1);
    host.arrive("b", 1);
    assertThat(host.dispatcher.reportDue()).isFalse();
    host.addPod("p", 2);
    host.dispatcher.complete(first, 3);
    assertThat(host.routes).containsExactly("a>p", "b>p");
  }

  @Test
  void refusesBeyondTheQueuesLimits() {
    Host host = new Host(ONE_SLOT.withQueue(2, 25));
    host.arrive("a", 0);
    host.dispatcher.arrive("large", 16, 0);
    host.arrive("b", 0);
    host.arrive("c", 0);
    assertThat(host.refused)
        .isEqualTo(Map.of("large", Refusal.QUEUE_BYTES_FULL, "c", Refusal.QUEUE_FULL));
  }

  @Test
  void anOverloadedFunctionLeavesQueueSpaceToOthers() {
    QueueBudget budget = new QueueBudget(100, 1 << 20);
    Host flooded = new Host(ONE_SLOT, budget);
    Host quiet = new Host(ONE_SLOT, budget);
    for (int i = 0; i < 200; i++) {
      flooded.arrive("f" + i, 0);
    }
    quiet.arrive("a", 0);
    assertThat(flooded.dispatcher.waiting()).isEqualTo(50);
    assertThat(flooded.refused.values()).containsOnly(Refusal.GATEWAY_FULL);
    assertThat(quiet.dispatcher.waiting()).isEqualTo(1);
  }

  @Test
  void timesOutWaitingAndRunningRequestsButNotStreams() {
    Host host = new Host(ONE_SLOT.withTimeout(5), "p", "q");
    host.stream(host.arrive("socket", 0), 0);
    host.arrive("slow", 1);
    host.arrive("queued", 1);
    host.dispatcher.tick(5);
    assertThat(host.dispatcher.nextDeadline()).isEqualTo(6);
    host.dispatcher.tick(6);
    assertThat(host.refused)
        .isEqualTo(Map.of("slow", Refusal.POD_TIMEOUT, "queued", Refusal.QUEUE_TIMEOUT));
    assertThat(host.dispatcher.inFlight()).isEqualTo(1);
    assertThat(host.dispatcher.nextDeadline()).isInfinite();
  }

  @Test
  void lastingOverloadLeavesThePodItsWholeThroughput() {
    // Requests take 1 s and come at four a second; the pod appears when the oldest are nearly due.
    Host host = new Host(ONE_SLOT.withTimeout(5));
    for (int step = 0; step < 1600; step++) {
      double now = step / 8.0;
      if (step == 80) {
        host.addPod("p", now);
      }
      if (!host.sent.isEmpty() && now >= host.last().state.attempt().sentAt + 1) {
        host.dispatcher.complete(host.last(), now);
      }
      host.dispatcher.tick(now);
      if (step % 2 == 0) {
        host.arrive("r" + step, now);
      }
    }
    assertThat(host.dispatcher.report(200).outcomes().latency().count()).isBetween(160L, 190L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPodThatHungCondemnsNobodyWhoWaitsForTheNext(boolean restartsInPlace) {
    Host host = new Host(ONE_SLOT);
    var hung = host.addPod("p", 0);
    host.arrive("lost", 0);
    host.dispatcher.tick(30);
    host.dispatcher.drainPod(hung);
    List.of("a", "b", "c").forEach(request -> host.arrive(request, 100));
    if (restartsInPlace) {
      host.dispatcher.resumePod(hung, 110);
    } else {
      host.addPod("q", 110);
    }
    host.dispatcher.complete(host.last(), 110.01);
    host.dispatcher.complete(host.last(), 110.02);
    assertThat(host.refused).containsOnlyKeys("lost");
    assertThat(host.sent).map(Ticket::request).containsExactly("lost", "a", "b", "c");
  }

  @Test
  void nobodyGivesWayWhileThereAreSlotsForAll() {
    Host host = new Host(DispatchSettings.defaults().withConcurrencyLimit(2), "p");
    List.of("lost", "lost too").forEach(request -> host.arrive(request, 0));
    host.dispatcher.tick(30);
    List.of("a", "b", "c", "d").forEach(request -> host.arrive(request, 30));
    host.addPod("q", 40);
    assertThat(host.routes).endsWith("a>p", "b>p", "c>q", "d>q");
  }

  @Test
  void anAbandonedRequestLeavesTheQueue() {
    Host host = new Host(ONE_SLOT);
    host.arrive("a", 0);
    host.dispatcher.abandon(host.arrive("gone", 0), 1);
    host.arrive("b", 1);
    host.addPod("p", 2);
    host.addPod("q", 2);
    assertThat(host.routes).containsExactly("a>p", "b>q");
  }

  @Test
  void aRetryKeepsItsPlaceAndAvoidsThePodForAWhile() {
    Host host = new Host(ONE_SLOT, "dead", "p");
    var a = host.arrive("a", 0);
    var b = host.arrive("b", 0.01);
    host.arrive("c", 0.02);
    host.dispatcher.retry(a, 0.1);
    host.dispatcher.complete(b, 0.2);
    assertThat(host.dispatcher.nextDeadline()).isEqualTo(0.1 + PodPool.REST);
    host.dispatcher.tick(host.dispatcher.nextDeadline());
    assertThat(host.routes).containsExactly("a>dead", "b>p", "a>p", "c>dead");
  }

  @Test
  void theSlotOfAPodThatBrokeOffGoesToNobodyAtOnce() {
    Host host = new Host(ONE_SLOT, "dying", "p");
    var a = host.arrive("a", 0);
    var b = host.arrive("b", 0);
    host.arrive("c", 0);
    host.dispatcher.breakOff(a, 0.1);
    host.dispatcher.complete(b, 0.2);
    assertThat(host.routes).containsExactly("a>dying", "b>p", "c>p");
  }

  @Test
  void aPodThatKeepsBreakingOffIsNotKeptFromWorking() {
    Host host = new Host(ONE_SLOT, "p");
    host.dispatcher.breakOff(host.arrive("a", 0), 0);
    host.dispatcher.tick(PodPool.REST);
    host.dispatcher.breakOff(host.arrive("b", 1), 1);
    host.arrive("c", 1);
    assertThat(host.routes).containsExactly("a>p", "b>p", "c>p");
  }

  @Test
  void aDrainingPodFinishesItsWorkAndGetsNoMore() {
    Host host = new Host(DispatchSettings.defaults());
    var pod = host.addPod("p", 0);
    var a = host.arrive("a", 0);
    host.dispatcher.drainPod(pod);
    host.arrive("b", 0);
    assertThat(host.dispatcher.report(1).pods())
        .containsExactly(new PodLoad("p", 1, 0, true, 0, 0, 1, 1, PodHealth.HEALTHY));
    host.dispatcher.complete(a, 2);
    assertThat(host.routes).containsExactly("a>p");
    host.dispatcher.resumePod(pod, 3);
    assertThat(host.routes).containsExactly("a>p", "b>p");
  }

  @Test
  void theLimitCanChangeAndCountsSlotsHeldElsewhere() {
    Host host = new Host(ONE_SLOT);
    var pod = host.addPod("p", 0);
    host.dispatcher.holdElsewhere(pod, 1, 0, 0);
    List.of("a", "b", "c").forEach(request -> host.arrive(request, 0));
    assertThat(host.routes).isEmpty();
    host.dispatcher.configure(ONE_SLOT.withConcurrencyLimit(2), 1);
    assertThat(host.routes).containsExactly("a>p");
    host.dispatcher.holdElsewhere(pod, 0, 0, 2);
    assertThat(host.routes).containsExactly("a>p", "b>p");
  }

  @Test
  void closingRefusesWhatWaitsAndWhatComes() {
    Host host = new Host(ONE_SLOT, "p");
    host.arrive("running", 0);
    host.arrive("waiting", 0);
    host.dispatcher.close(1);
    host.arrive("late", 2);
    assertThat(host.refused).isEqualTo(Map.of("waiting", Refusal.CLOSED, "late", Refusal.CLOSED));
  }
}
