package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.List;

/**
 * PerRequest mode: a new pod for each request that finds none idle, and each pod removed after its
 * own idle time. The host removes the pods that have been idle longest.
 */
public final class PerRequestPolicy implements Policy {
  private final Learning learning;
  private List<PodLoad> pods = List.of();
  private double listedAt;
  private int waiting;

  public PerRequestPolicy(Learning learning) {
    this.learning = learning;
  }

  @Override
  public void observe(LoadReport report, double now) {
    waiting = report.occupancy().waiting();
    // Gateways leave an idle function out of their reports, so its pods age by the clock.
    if (report.active() || !report.pods().isEmpty()) {
      pods = report.pods().stream().filter(pod -> !pod.draining()).toList();
      listedAt = now;
    }
  }

  @Override
  public Order order(double now, int ordered, int ready) {
    double keepWarm = learning.keepWarm().seconds();
    int busy = 0;
    int recent = 0;
    for (PodLoad pod : pods) {
      busy += pod.inFlight() > 0 ? 1 : 0;
      recent += pod.inFlight() == 0 && pod.idleSeconds() + now - listedAt < keepWarm ? 1 : 0;
    }
    int needed = (int) Math.ceil((double) waiting / learning.requestLimit());
    // A pod goes on starting even if another has meanwhile taken its request.
    int unclaimed = Math.max(0, ordered - pods.size() - needed);
    // Some are ready, but no gateway has listed them yet.
    int unlisted = Math.min(unclaimed, Math.max(0, ready - pods.size()));
    int starting = needed + unclaimed - unlisted;
    // An idle pod is kept but never ordered, or each surge pod of a rollout would raise the count.
    int warm = unlisted + Math.min(recent, Math.max(0, ordered - busy));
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
