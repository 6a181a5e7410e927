package dev.sojourn.benchmarks.scale;

import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes one gateway's reports of a function whose rate swings fivefold each half minute. */
final class BusyFunction implements Carrier<String, String> {
  static final int PODS = 4;

  private static final Distribution SERVICE_TIME = Distribution.lognormal(0.1, 0.5);

  private final PriorityQueue<Ending> endings =
      new PriorityQueue<>(Comparator.comparingDouble(Ending::time));
  private final Dispatcher<String, String> dispatcher;
  private final Random random;
  private final int phase;
  private int second;
  private double now;
  private double nextArrival;

  private record Ending(double time, Ticket<String, String> ticket) {}

  BusyFunction(String name, int phase, Random random) {
    this.phase = phase;
    this.random = random;
    dispatcher =
        new Dispatcher<>(
            DispatchSettings.defaults().withSloLatency(0.5), QueueBudget.unlimited(), this, 0);
    IntStream.range(0, PODS).forEach(pod -> dispatcher.addPod(name + "-" + pod, "", 0));
  }

  LoadReport nextSecond() {
    second++;
    double rate = 9 + 6 * Math.sin(Math.PI * (second + phase) / 30);
    while (true) {
      Ending ending = endings.peek();
      now = ending == null ? nextArrival : Math.min(nextArrival, ending.time());
      if (now >= second) {
        return dispatcher.report(second);
      }
      if (now < nextArrival) {
        dispatcher.complete(endings.remove().ticket(), now);
      } else {
        dispatcher.arrive("", 0, now);
        nextArrival += random.nextExponential() / rate;
      }
    }
  }

  @Override
  public void send(Ticket<String, String> ticket, String pod) {
    endings.add(new Ending(now + SERVICE_TIME.sample(random), ticket));
  }

  @Override
  public void refuse(Ticket<String, String> ticket, Refusal cause) {
    throw new IllegalStateException("refused without a limit: " + cause);
  }
}
