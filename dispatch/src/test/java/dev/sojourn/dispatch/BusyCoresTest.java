package dev.sojourn.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.reports.LevelLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One pod with a limit of 16, whose requests share its cores. Time moves in small steps. */
class BusyCoresTest implements Carrier<BusyCoresTest.Job, String> {
  private static final int LIMIT = 16;
  private static final int STEPS_PER_REQUEST = 50;
  private static final DispatchSettings SETTINGS =
      DispatchSettings.defaults().withConcurrencyLimit(LIMIT).withSloLatency(0.5);

  static final class Job {
    double onTheWire;
    double work;
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Ticket<Job, String>> atPod = new ArrayList<>();
  private final Dispatcher<Job, String> dispatcher =
      new Dispatcher<>(SETTINGS, QueueBudget.unlimited(), this, 0);
  private double cores = 1;
  private double work = 0.1;
  private double roundTrip;
  private double longShare;
  private String longClass = "default";
  private double now;

  BusyCoresTest() {
    dispatcher.addPod("p", "p", 0);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "2, 2, 3", "4, 4, 6", "1000, 16, 16"})
  void aPodGetsAsManyAsItCanWorkOn(int podCores, int least, int most) {
    cores = podCores;
    run(0.8 * Math.min(cores, 8), 3000);

    assertThat(usualLevel(overload())).isBetween(least, most);
  }

  @Test
  void fifoFillsThePod() {
    dispatcher.configure(SETTINGS.withQueueOrder(QueueOrder.FIFO), 0);
    run(0.8, 1000);

    assertThat(usualLevel(overload())).isEqualTo(LIMIT);
  }

  @Test
  void someRequestsStillShareThePod() {
    run(0.8, 1000);

    List<LevelLoad> levels = run(0.8, 3000).service().levels();

    assertThat(levels).map(LevelLoad::concurrency).containsExactly(1, 2);
    assertThat(levels.get(1).completions()).isBetween(20L, 150L);
  }

  @Test
  void aFunctionThatTurnsToWaitingGetsItsLimitBack() {
    run(0.8, 2000);
    cores = 1000;
    run(0.8, 600);

    assertThat(usualLevel(overload())).isEqualTo(LIMIT);
  }

  @Test
  void aNewRevisionStartsAfresh() {
    run(0.8, 1000);
    dispatcher.addPod("q", "q", Dispatcher.NO_ZONE, "new", 0, now);
    dispatcher.report(now);
    offer(40);

    assertThat(dispatcher.inFlight()).isEqualTo(2 * LIMIT);
  }

  @ParameterizedTest
  @CsvSource({"0.00005, 0.0002, 0.5", "0.001, 0.0005, 0.01", "0.01, 0.001, 0.05"})
  void theRoundTripCostsNoThroughput(double seconds, double trip, double slo) {
    dispatcher.configure(SETTINGS.withSloLatency(slo), 0);
    work = seconds;
    roundTrip = trip;
    run(0.7, 3000);

    LoadReport report = overload();

    assertThat((double) report.service().times().count() * work / report.interval())
        .isGreaterThan(0.95);
  }

  @Test
  void aFunctionThatWaitsForAThirdOfItsTimeGetsMoreThanOneRequest() {
    roundTrip = work / 2;
    run(0.7, 3000);

    assertThat(usualLevel(overload())).isGreaterThan(1);
  }

  @Test
  void nobodyWaitsForARequestThatHangs() {
    run(0.8, 1000);
    run(0, 50);
    Job hung = new Job();
    hung.work = 1000;
    dispatcher.arrive(hung, 0, now);
    offer(3);
    assertThat(dispatcher.inFlight()).isLessThanOrEqualTo(2);

    run(0, 30);

    assertThat(dispatcher.waiting()).isZero();
    assertThat(dispatcher.inFlight()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"0.05, default", "0.6, long"})
  void shortRequestsDoNotWaitForLongOnes(double share, String itsClass) {
    dispatcher.configure(SETTINGS.withSloLatency(1).withClasses(Map.of("long", 5.0)), 0);
    longShare = share;
    longClass = itsClass;
    run(0.7 / (1 + 19 * share), 3000);
    offer(LIMIT);

    assertThat(dispatcher.inFlight()).isEqualTo(LIMIT);
  }

  private LoadReport overload() {
    offer(400);
    return run(0, (int) (200 / Math.min(cores, LIMIT)));
  }

  private static int usualLevel(LoadReport report) {
    LevelLoad usual = report.service().levels().get(0);
    for (LevelLoad level : report.service().levels()) {
      usual = level.podSeconds() > usual.podSeconds() ? level : usual;
    }
    return usual.concurrency();
  }

  /** Offers so many cores' worth of requests, for so many times a request's work. */
  private LoadReport run(double load, int length) {
    LoadReport report = LoadReport.idle(0);
    double step = work / STEPS_PER_REQUEST;
    for (int i = 1; i <= length * STEPS_PER_REQUEST; i++) {
      now += step;
      long computing = atPod.stream().filter(each -> each.request().onTheWire <= 0).count();
      for (Ticket<Job, String> ticket : List.copyOf(atPod)) {
        Job job = ticket.request();
        if (job.onTheWire > 0) {
          job.onTheWire -= step;
        } else if ((job.work -= step * Math.min(1, cores / (double) computing)) <= 0) {
          atPod.remove(ticket);
          dispatcher.complete(ticket, now);
        }
      }
      offer(random.nextDouble() < load / STEPS_PER_REQUEST ? 1 : 0);
      if (i % (10 * STEPS_PER_REQUEST) == 0) {
        report = report.followedBy(dispatcher.report(now));
      }
    }
    return report;
  }

  private void offer(int requests) {
    for (int i = 0; i < requests; i++) {
      boolean isLong = random.nextDouble() < longShare;
      Job job = new Job();
      job.onTheWire = roundTrip;
      job.work = work * random.nextDouble(0.5, 1.5) * (isLong ? 20 : 1);
      dispatcher.arrive(job, 0, Dispatcher.NO_ZONE, isLong ? longClass : "default", now);
    }
  }

  @Override
  public void send(Ticket<Job, String> ticket, String pod) {
    atPod.add(ticket);
    assertThat(ticket.pod().inFlight()).isLessThanOrEqualTo(LIMIT);
  }

  @Override
  public void refuse(Ticket<Job, String> ticket, Refusal cause) {
    assertThat(cause).isEqualTo(Refusal.QUEUE_TIMEOUT);
  }
}
