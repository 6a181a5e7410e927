package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DispatcherPropertiesTest {
  private static final int LIMIT = 3;
  private static final int QUEUE = 12;

  @Property(seed = "1", tries = 150)
  void everyRequestEndsOnceAndNothingLeaks(@ForAll long seed) {
    Random random = new Random(seed);
    QueueBudget budget = new QueueBudget(100, 1000);
    Host host =
        new Host(
            DispatchSettings.defaults()
                .withConcurrencyLimit(LIMIT)
                .withTimeout(2)
                .withSloLatency(0.5)
                .withQueue(QUEUE, 1000)
                .withBatching(5, 0.95),
            budget);
    Dispatcher<String, String> dispatcher = host.dispatcher;
    List<Ticket<String, String>> requests = new ArrayList<>(List.of(host.arrive("first", 0)));
    List<Pod<String>> pods = new ArrayList<>(List.of(host.addPod("p", 0)));
    Set<Ticket<String, String>> streamed = new HashSet<>();
    double now = 0;
    for (int step = 0; step < 400; step++) {
      now += random.nextDouble() * 0.1;
      var sent = host.sent.get(Math.max(0, host.sent.size() - 1 - random.nextInt(6)));
      var pod = pods.get(random.nextInt(pods.size()));
      switch (random.nextInt(16)) {
        case 0, 1 -> requests.add(host.arrive("r" + step, now));
        case 2, 3, 4, 5 ->
            requests.add(
                dispatcher.arriveBatchable(
                    "r" + step, 7, random.nextInt(2), 1 + random.nextInt(2), now));
        case 6, 7 -> dispatcher.complete(sent, now);
        case 8 -> dispatcher.retry(sent, now);
        case 9 -> dispatcher.bisect(sent, now);
        case 10 -> dispatcher.stream(sent, now);
        case 11 ->
            dispatcher.abandon(
                requests.get(Math.max(0, requests.size() - 1 - random.nextInt(9))), now);
        case 12 -> dispatcher.removePod(pod);
        case 13 -> pods.add(random.nextInt(4) == 0 ? host.addPod("p" + step, now) : pod);
        default -> dispatcher.tick(now);
      }
      if (sent.state == Ticket.State.STREAMING) {
        streamed.add(sent);
      }
      assertThat(pods).allMatch(each -> each.inFlight() >= 0 && each.inFlight() <= LIMIT);
    }
    long streams = streamed.stream().filter(ticket -> !ticket.ended()).count();
    dispatcher.tick(now + 10);

    assertThat(requests.stream().filter(ticket -> !ticket.ended()).count()).isEqualTo(streams);
    assertThat(dispatcher.inFlight()).isEqualTo(streams);
    assertThat(dispatcher.waiting()).isZero();
    LoadReport report = dispatcher.report(now + 10);
    assertThat(report.occupancy().waiting()).isZero();
    assertThat(report.arrivals().count()).isEqualTo(requests.size());
    Outcomes outcomes = report.outcomes();
    assertThat(outcomes.latency().count() + outcomes.abandoned() + host.refused.size())
        .isEqualTo(requests.size() - streamed.size());
    assertThat(budget.tryTake(1001, 0, 0)).isFalse();
    assertThat(budget.tryTake(1000, 99, 0)).isTrue();
  }
}
