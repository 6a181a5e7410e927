package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;
import dev.sojourn.dispatch.PodLoad;
import java.util.List;

/**
 * PerRequest mode: a new pod for each request that finds none idle, and each pod removed after its
 * own idle time. The host removes the pods that have been idle longest.
 */
final class PerRequestPolicy implements Policy {
  private final Learning learning;
  private List<PodLoad> pods = List.of();
  private double listedAt;
  private int waiting;

  PerRequestPolicy(Learning learning) {
    this.learning = learning;
  }

  @Override
  public void observe(LoadReport report, double now) {
    waiting = report.occupancy().waiting();
    // Gateways leave an idle function out of their reports, so its pods age by the clock.
    if (report.active() || !report.pods().isEmpty()) {
      pods = report.pods();
      listedAt = now;
    }
  }

  @Override
  public Order order(double now, int ordered, int ready) {
    double keepWarm = learning.keepWarm().seconds();
    int listed = 0;
    int busy = 0;
    int warm = 0;
    for (PodLoad pod : pods) {
      if (!pod.draining()) {
        listed++;
        busy += pod.inFlight() > 0 ? 1 : 0;
        warm += pod.inFlight() == 0 && pod.idleSeconds() + now - listedAt < keepWarm ? 1 : 0;
      }
    }
    int needed = (int) Math.ceil((double) waiting / learning.requestLimit());
    // A pod goes on starting even if another has meanwhile taken its request.
    int starting = Math.max(needed, ordered - listed);
    int count = busy + warm + starting;
    return new Order(
        count,
        Words.pods(count)
            + ": "
            + busy
            + " busy, "
            + starting
            + " starting, and "
            + warm
            + " idle for less than "
            + Words.duration(keepWarm));
  }

  @Override
  public void sleep() {
    pods = List.of();
  }
}
