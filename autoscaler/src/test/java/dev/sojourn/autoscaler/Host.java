package dev.sojourn.autoscaler;

import dev.sojourn.autoscaler.control.Autoscaler;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/**
 * Drives an autoscaler with the reports of a real dispatcher. Its pods start at once and take a
 * fixed time, which a test can change as it goes.
 */
final class Host implements Carrier<String, String> {
  private record Running(double end, Ticket<String, String> ticket) {}

  private final SplittableRandom random = new SplittableRandom(1);
  private final PriorityQueue<Running> running =
      new PriorityQueue<>(Comparator.comparingDouble(Running::end));
  private final List<Pod<String>> pods = new ArrayList<>();
  private final Dispatcher<String, String> dispatcher;
  private int podsMade;

  Autoscaler autoscaler;
  double serviceTime = 0.1;
  double now;

  Host(ScalingSettings settings) {
    autoscaler = new Autoscaler(settings, 0);
    DispatchSettings rules =
        DispatchSettings.defaults()
            .withConcurrencyLimit(settings.concurrencyOr(0))
            .withSloLatency(settings.sloLatency());
    dispatcher = new Dispatcher<>(rules, QueueBudget.unlimited(), this, 0);
  }

  /** Offers Poisson load, decides each second, and returns the last decision. */
  Decision run(double rate, int seconds) {
    for (int second = 1; second < seconds; second++) {
      second(rate);
    }
    return second(rate);
  }

  Decision decide() {
    Decision decision = autoscaler.decide(now, pods.size(), pods.size());
    while (pods.size() < decision.replicas()) {
      String name = "pod-" + podsMade++;
      pods.add(dispatcher.addPod(name, name, now));
    }
    while (pods.size() > decision.replicas()) {
      dispatcher.removePod(pods.remove(pods.size() - 1));
    }
    return decision;
  }

  Ticket<String, String> arrive() {
    return dispatcher.arrive("request", 0, now);
  }

  void openStream() {
    Ticket<String, String> ticket = arrive();
    running.removeIf(request -> request.ticket().equals(ticket));
    dispatcher.respond(ticket, true, now);
    dispatcher.firstByte(ticket, now);
  }

  /** Lets time pass with the reports lost on their way. */
  void loseReports(double seconds) {
    advanceTo(now + seconds);
    dispatcher.report(now);
  }

  private Decision second(double rate) {
    double end = now + 1;
    for (double next = now + gap(rate); next < end; next += gap(rate)) {
      advanceTo(next);
      arrive();
    }
    advanceTo(end);
    LoadReport report = dispatcher.report(now);
    autoscaler.observe(report.active() ? report : LoadReport.idle(1), now);
    return decide();
  }

  private double gap(double rate) {
    return random.nextExponential() / rate;
  }

  private void advanceTo(double time) {
    while (!running.isEmpty() && running.element().end() <= time) {
      Running request = running.remove();
      now = request.end();
      dispatcher.complete(request.ticket(), now);
    }
    now = time;
  }

  @Override
  public void send(Ticket<String, String> ticket, String pod) {
    running.add(new Running(now + serviceTime, ticket));
  }

  @Override
  public void refuse(Ticket<String, String> ticket, Refusal cause) {
    throw new AssertionError("refused: " + cause);
  }
}
