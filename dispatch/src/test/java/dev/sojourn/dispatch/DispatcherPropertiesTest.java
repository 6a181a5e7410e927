package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.RequestRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DispatcherPropertiesTest {
  private static final int LIMIT = 3;
  private static final int QUEUE = 12;
  private static final Set<Outcome> ALWAYS_MISSED =
      Set.of(Outcome.SHED, Outcome.FAILED, Outcome.TIMED_OUT, Outcome.REFUSED);

  @Property(seed = "1", tries = 300)
  void everyRequestEndsOnceAndNothingLeaks(@ForAll long seed, @ForAll QueueOrder order) {
    Random random = new Random(seed);
    QueueBudget budget = new QueueBudget(100, 1000);
    Host host =
        new Host(
            DispatchSettings.defaults()
                .withConcurrencyLimit(LIMIT)
                .withTimeout(2)
                .withSloLatency(0.5)
                .withClasses(Map.of("slow", 1.0))
                .withZoneAffinity(random.nextBoolean())
                .withQueueOrder(order)
                .withQueue(QUEUE, 1000)
                .withBatching(5, 0.95),
            budget);
    Dispatcher<String, String> dispatcher = host.dispatcher;
    List<Ticket<String, String>> requests = new ArrayList<>(List.of(host.arrive("first", 0)));
    List<Pod<String>> pods = new ArrayList<>(List.of(host.addPod("p", 0)));

    LoadReport report = LoadReport.idle(0);
    double now = 0;
    for (int step = 0; step < 400; step++) {
      now += random.nextDouble() * 0.1;
      var sent = host.sent.get(Math.max(0, host.sent.size() - 1 - random.nextInt(6)));
      var pod = pods.get(random.nextInt(pods.size()));
      String zone = random.nextBoolean() ? "a" : "b";
      String kind = random.nextInt(3) == 0 ? "slow" : RequestRecord.DEFAULT_CLASS;
      switch (random.nextInt(22)) {
        case 0, 1 -> requests.add(dispatcher.arrive("r" + step, 10, zone, kind, now));
        case 2, 3, 4, 5 ->
            requests.add(
                dispatcher.arriveBatchable(
                    "r" + step, 7, random.nextInt(2), 1 + random.nextInt(2), zone, kind, now));
        case 6, 7 ->
            dispatcher.complete(sent, List.of(Answer.values()).get(random.nextInt(5)), now);
        case 8 -> dispatcher.retry(sent, now);
        case 9 -> dispatcher.bisect(sent, now);
        case 10 -> dispatcher.respond(sent, random.nextBoolean(), now);
        case 11 ->
            dispatcher.abandon(
                requests.get(Math.max(0, requests.size() - 1 - random.nextInt(9))), now);
        case 12 -> dispatcher.removePod(pod);
        case 13 ->
            pods.add(
                random.nextInt(4) == 0
                    ? dispatcher.addPod("p" + step, "p" + step, zone, "", 0, now)
                    : pod);
        case 14 -> dispatcher.firstByte(sent, now);
        case 15 -> dispatcher.awaitCaller(sent, now - 0.05, now);
        case 16 -> dispatcher.resume(sent, now);
        case 17 -> dispatcher.leave(sent, now);
        case 18 -> dispatcher.breakOff(sent, now);
        case 19 -> {
          report = report.followedBy(dispatcher.report(now));
          assertThat(report.occupancy().late()).isBetween(0, report.occupancy().waiting());
          // Whatever is held back, no request waits while every pod idles.
          if (report.occupancy().waiting() > 0 && dispatcher.inFlight() == 0) {
            dispatcher.tick(now += PodPool.REST);
            assertThat(
                    dispatcher.inFlight() > 0
                        || dispatcher.waiting() == 0
                        || pods.stream().allMatch(each -> each.draining() || each.isEjected()))
                .isTrue();
          }
        }
        default -> dispatcher.tick(now);
      }

      assertThat(pods).allMatch(each -> each.inFlight() >= 0 && each.inFlight() <= LIMIT);
    }
    dispatcher.tick(now + 10);
    for (var ticket : requests) {
      if (!ticket.ended()) {
        assertThat(ticket.state).isInstanceOfAny(State.Streaming.class, State.AwaitingCaller.class);
        dispatcher.complete(ticket, now + 10);
      }
    }

    assertThat(dispatcher.inFlight()).isZero();
    assertThat(dispatcher.waiting()).isZero();
    assertThat(pods).allMatch(each -> each.inFlight() == 0 && each.working() == 0);
    report = report.followedBy(dispatcher.report(now + 10));
    assertThat(report.occupancy().waiting()).isZero();
    assertThat(report.arrivals().count()).isEqualTo(requests.size());
    assertThat(host.records).hasSameSizeAs(requests);
    long misses =
        host.records.stream()
            .filter(record -> !record.stream())
            .filter(
                record ->
                    record.latency() > (record.requestClass().equals("slow") ? 1 : 0.5)
                        || ALWAYS_MISSED.contains(record.outcome()))
            .count();
    assertThat(report.outcomes().sloMisses()).isGreaterThanOrEqualTo(misses);
    assertThat(report.outcomes().sloSamples())
        .isBetween(requests.size() - report.outcomes().abandoned(), (long) requests.size());
    assertThat(budget.tryTake(1001, 0, 0)).isFalse();
    assertThat(budget.tryTake(1000, 99, 0)).isTrue();
  }
}
