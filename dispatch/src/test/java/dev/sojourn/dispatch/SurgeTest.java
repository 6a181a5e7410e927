package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.SpillGuard;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SpillAdvice;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Three zones of 100 slots at a load of 0.8, which is 1.2 from 20 to 30 s. A request holds a slot
 * for 1 s on average, and twice as long outside its zone. The last 100 of 200 s are judged.
 */
class SurgeTest implements Carrier<String, String> {
  private static final String[] ZONES = {"a", "b", "c"};
  private static final int PODS_PER_ZONE = 25;
  private static final int SLOTS_PER_POD = 4;
  private static final DispatchSettings SETTINGS =
      DispatchSettings.defaults()
          .withConcurrencyLimit(SLOTS_PER_POD)
          .withZoneAffinity(true)
          .withQueue(300, 0)
          .withSloLatency(60);

  private record Answer(double at, Ticket<String, String> ticket) {}

  private final SplittableRandom random = new SplittableRandom(1);
  private final PriorityQueue<Answer> answers =
      new PriorityQueue<>(Comparator.comparingDouble(Answer::at));
  private final Dispatcher<String, String> dispatcher =
      new Dispatcher<>(SETTINGS, QueueBudget.unlimited(), this, 0);
  private double now;

  @Test
  void withoutAReserveTheZonesStayCongested() {
    dispatcher.follow(new SpillAdvice(0, 1, 0, false), 0);
    LoadReport after = run(false);
    assertThat(spilledShare(after)).isGreaterThan(0.5);
    assertThat(after.outcomes().sloMisses()).isGreaterThan(after.arrivals().count() / 10);
  }

  @Test
  void withTheGuardTheyRecover() {
    LoadReport after = run(true);
    assertThat(spilledShare(after)).isLessThan(0.03);
    assertThat(after.outcomes().refused()).isEmpty();
    assertThat(after.spill().advice().penalty()).isCloseTo(1, within(0.3));
    assertThat(after.spill().advice().load()).isCloseTo(0.8, within(0.03));
    assertThat(after.spill().advice().reserve()).isPositive();
    assertThat(after.spill().advice().fragile()).isTrue();
  }

  private static double spilledShare(LoadReport report) {
    return (double) report.spill().spilled() / (report.spill().spilled() + report.spill().local());
  }

  private LoadReport run(boolean guarded) {
    for (int pod = 0; pod < ZONES.length * PODS_PER_ZONE; pod++) {
      String zone = ZONES[pod % ZONES.length];
      dispatcher.addPod("pod-" + pod, zone, zone, "", 0, 0);
    }
    SpillGuard guard = new SpillGuard();
    LoadReport judged = LoadReport.idle(0);
    for (int second = 0; second < 200; second++) {
      double load = second >= 20 && second < 30 ? 1.2 : 0.8;
      offer(load * ZONES.length * PODS_PER_ZONE * SLOTS_PER_POD, second + 1);
      LoadReport report = dispatcher.report(now);
      if (guarded) {
        guard.observe(report).ifPresent(question -> dispatcher.follow(question.answer(), now));
      }
      judged = second < 100 ? judged : judged.merge(report);
    }
    return judged;
  }

  private void offer(double rate, double until) {
    while (now < until) {
      double next = Math.min(until, now + random.nextExponential() / rate);
      while (!answers.isEmpty() && answers.peek().at() <= next) {
        now = answers.peek().at();
        dispatcher.complete(answers.remove().ticket(), now);
      }
      now = next;
      if (now < until) {
        String zone = ZONES[random.nextInt(ZONES.length)];
        dispatcher.arrive(zone, 0, zone, RequestRecord.DEFAULT_CLASS, now);
      }
    }
  }

  @Override
  public void send(Ticket<String, String> ticket, String podZone) {
    answers.add(
        new Answer(
            now + random.nextExponential() * (podZone.equals(ticket.request()) ? 1 : 2), ticket));
  }

  @Override
  public void refuse(Ticket<String, String> ticket, Refusal cause) {
    assertThat(cause).isEqualTo(Refusal.QUEUE_FULL);
  }
}
