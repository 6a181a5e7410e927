package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;
import dev.sojourn.dispatch.PodLoad;
import java.util.HashMap;
import java.util.Map;

/**
 * PerRequest mode: a new pod for each request that finds none idle, and each pod removed after its
 * own idle time. The host removes the pods that have been idle longest.
 */
final class PerRequestPolicy implements Policy {
  private final Learning learning;
  private Map<String, Use> pods = Map.of();
  private int waiting;

  /** Whether a pod holds a request, and when it last did. */
  private record Use(boolean busy, double at) {}

  PerRequestPolicy(Learning learning) {
    this.learning = learning;
  }

  @Override
  public void observe(LoadReport report, double now) {
    waiting = report.occupancy().waiting();
    // Gateways leave an idle function out of their reports, so its pods age by the clock.
    if (report.active() || !report.pods().isEmpty()) {
      Map<String, Use> listed = new HashMap<>();
      for (PodLoad pod : report.pods()) {
        if (!pod.draining()) {
          listed.put(pod.name(), useOf(pod, now));
        }
      }
      pods = listed;
    }
  }

  @Override
  public Order order(double now, int ordered, int ready) {
    double keepWarm = learning.keepWarm().seconds();
    int busy = 0;
    int recent = 0;
    for (Use use : pods.values()) {
      busy += use.busy() ? 1 : 0;
      recent += !use.busy() && now - use.at() < keepWarm ? 1 : 0;
    }
    int needed = (int) Math.ceil((double) waiting / learning.requestLimit());
    // A pod goes on starting even if another has meanwhile taken its request.
    int unclaimed = Math.max(0, ordered - pods.size() - needed);
    // Some are ready, but no gateway has listed them yet.
    int unlisted = Math.min(unclaimed, Math.max(0, ready - pods.size()));
    int starting = needed + unclaimed - unlisted;
    // An idle pod is kept but never ordered, or each surge pod of a rollout would raise the count.
    int warm = Math.min(recent + unlisted, Math.max(0, ordered - busy - starting));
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
    pods = Map.of();
  }

  /** A gateway that has just taken the function over knows nothing of the other's requests. */
  private Use useOf(PodLoad pod, double now) {
    Use known = pods.get(pod.name());
    double at = now - pod.idleSeconds();
    return new Use(pod.inFlight() > 0, known == null ? at : Math.max(at, known.at()));
  }
}
