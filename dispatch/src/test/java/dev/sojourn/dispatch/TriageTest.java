package dev.sojourn.dispatch;

import static dev.sojourn.reports.RequestRecord.DEFAULT_CLASS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.Refusal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Unless a test says otherwise, requests take 1 s of an SLO of 3 s, and so can wait for 2 s. */
class TriageTest {
  private static final DispatchSettings ONE_SLOT =
      DispatchSettings.defaults().withConcurrencyLimit(1).withSloLatency(3);

  @ParameterizedTest
  @CsvSource({"DEADLINE, c d a b", "FIFO, a b c d"})
  void lateRequestsWaitBehindTimelyOnesOldestFirst(QueueOrder order, String expected) {
    Host host = busy(ONE_SLOT.withQueueOrder(order));
    host.arrive("a", 10);
    host.arrive("b", 10.4);
    host.arrive("c", 10.6);
    host.arrive("d", 12);

    var occupancy = host.dispatcher.report(12.5).occupancy();

    assertThat(List.of(occupancy.waiting(), occupancy.late())).containsExactly(4, 2);
    assertThat(drain(host, 12.5)).isEqualTo(expected);
  }

  @Test
  void theEarliestLatestStartGoesFirstOverAllClasses() {
    Host host = new Host(ONE_SLOT.withClasses(Map.of("long", 9.0, "quick", 1.0)), "p");
    teach(host, DEFAULT_CLASS, 1, 0);
    teach(host, "long", 8, 1);
    teach(host, "quick", 0.5, 9);
    host.arrive("busy", 10);
    arrive(host, "by12", DEFAULT_CLASS, 10);
    arrive(host, "by11.1", "long", 10.1);
    arrive(host, "by10.7", "quick", 10.2);

    assertThat(drain(host, 10.3)).isEqualTo("by10.7 by11.1 by12");
  }

  @Test
  void aClassThatIsNeverOnTimeIsServedOldestFirst() {
    Host host = busy(ONE_SLOT.withSloLatency(0.5));
    host.arrive("a", 10);
    host.arrive("b", 11);

    assertThat(drain(host, 11)).isEqualTo("a b");
  }

  @Test
  void theOldestGoesFirstWhileNothingIsKnown() {
    Host host = new Host(ONE_SLOT, "p");
    host.arrive("busy", 0);
    host.arrive("a", 0);
    host.arrive("b", 5);
    host.addPod("q", 5);

    assertThat(host.routes).endsWith("a>q");
  }

  @Test
  void aTimelyRequestOfAnotherZoneGoesBeforeALateOne() {
    Host host = new Host(ONE_SLOT.withZoneAffinity(true));
    host.dispatcher.addPod("p", "p", "a", "", 0, 0);
    teach(host, DEFAULT_CLASS, 1, 0);
    host.dispatcher.addPod("q", "q", "b", "", 0, 1);
    var busy = host.dispatcher.arrive("busy", 0, "a", DEFAULT_CLASS, 10);
    host.dispatcher.arrive("busy too", 0, "b", DEFAULT_CLASS, 10);
    host.dispatcher.arrive("late", 0, "a", DEFAULT_CLASS, 10);
    host.dispatcher.arrive("timely", 0, "b", DEFAULT_CLASS, 13);
    host.dispatcher.abandon(busy, 13);

    // A zone of one slot keeps no reserve, so the timely request spills into it.
    assertThat(host.routes).endsWith("timely>p");
    host.dispatcher.abandon(host.last(), 13);
    assertThat(host.routes).endsWith("late>p");
  }

  @Test
  void aLateBatchWaitsBehindATimelyOneAndTakesNoNewcomer() {
    Host host = busy(ONE_SLOT.withBatching(8, 0.95));
    host.dispatcher.arriveBatchable("a", 0, "other model", 1, 10);
    host.dispatcher.arriveBatchable("b", 0, "other model", 1, 10);
    host.arriveRows("c", 1, 10.1);
    host.dispatcher.tick(14);
    assertThat(host.dispatcher.report(14).occupancy().late()).isEqualTo(3);
    host.arriveRows("d", 1, 14);
    host.dispatcher.tick(15.5);

    assertThat(drain(host, 15.5)).isEqualTo("d a b c");
  }

  @ParameterizedTest
  @CsvSource({"1.2, true", "3, false"})
  void aLateRequestLeavesTheLastSlotToNewcomersWhoCouldNotWait(double slo, boolean left) {
    Host host = new Host(ONE_SLOT.withSloLatency(slo), "p", "q");
    for (int second = 0; second < 10; second++) {
      teach(host, DEFAULT_CLASS, 1, second);
      host.dispatcher.report(second + 1);
    }
    var first = host.arrive("first", 10);
    var second = host.arrive("second", 10);
    var late = host.arrive("late", 10);
    host.dispatcher.abandon(first, 12.5);
    assertThat(late.pod() == null).isEqualTo(left);

    var newcomer = host.arrive("newcomer", 12.6);
    assertThat(newcomer.pod() != null).isEqualTo(left);
    host.dispatcher.abandon(newcomer, 12.7);
    host.dispatcher.abandon(second, 12.7);
    assertThat(late.pod()).isNotNull();
  }

  @Test
  void aStragglerGoesAheadBeforeItsTimeoutButOnlyOneForFiftyTimelyRequests() {
    Host host = busy(ONE_SLOT.withTimeout(70));
    host.arrive("saved", 10);
    host.arrive("lost", 10);
    // From now on a timely request wants every slot.
    host.arrive("r", 13);
    host.dispatcher.abandon(host.last(), 13);
    for (int now = 14; now < 85; now++) {
      host.arrive("r" + now, now);
      host.dispatcher.complete(host.last(), now);
    }

    var saved = host.sent.stream().filter(each -> each.request().equals("saved")).findFirst();
    assertThat(saved.orElseThrow().state.attempt().sentAt).isBetween(70.0, 79.0);
    assertThat(host.refused).isEqualTo(Map.of("lost", Refusal.QUEUE_TIMEOUT));
  }

  @Test
  void aRequestIsRefusedEarlyOnlyIfItsOwnClassNeedsMoreThanIsLeft() {
    Host host = new Host(ONE_SLOT.withClasses(Map.of("long", 20.0)), "p");
    teach(host, DEFAULT_CLASS, 1, 0);
    for (int i = 0; i < 20; i++) {
      teach(host, "long", 10, 1 + 10 * i);
    }
    host.arrive("busy", 300);
    arrive(host, "long", "long", 300);
    host.arrive("a", 300.1);
    host.arrive("b", 300.2);

    assertThat(drain(host, 325)).isEqualTo("a b");
    assertThat(host.refused).isEqualTo(Map.of("long", Refusal.QUEUE_TIMEOUT));
  }

  /** One pod that has shown its speed, and has held a request since 10 s. */
  private static Host busy(DispatchSettings settings) {
    Host host = new Host(settings, "p");
    teach(host, DEFAULT_CLASS, 1, 0);
    host.arrive("busy", 10);
    return host;
  }

  private static void teach(Host host, String kind, double seconds, double now) {
    host.dispatcher.complete(arrive(host, "lesson", kind, now), now + seconds);
  }

  private static Ticket<String, String> arrive(Host host, String name, String kind, double now) {
    return host.dispatcher.arrive(name, 0, Dispatcher.NO_ZONE, kind, now);
  }

  /** The order in which the waiting requests are sent, if each frees the slot at once. */
  private static String drain(Host host, double now) {
    int before = host.routes.size();
    while (!host.last().ended()) {
      host.dispatcher.abandon(host.last(), now);
    }
    return String.join(" ", host.routes.subList(before, host.routes.size()))
        .replace(">p", "")
        .replace('+', ' ');
  }
}
