package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Scaler;
import dev.sojourn.simulator.cluster.Scenario;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * Knows the true arrival rate of every second to come, and orders each pod just in time. For a load
 * of {@code a} pods it wants {@code a + margin * sqrt(a)} ready (square-root staffing, which keeps
 * the chance of waiting level as the load varies). It pays for pod starts like any other policy.
 */
final class ClairvoyantScaler implements Scaler {
  private record Need(int second, int pods) {}

  private final Cluster cluster;
  private final Scenario scenario;
  private final double margin;
  private final int lead;

  /** The needs within one pod start that no later one exceeds; the first is the largest. */
  private final Deque<Need> peaks = new ArrayDeque<>();

  private int nextSecond;

  ClairvoyantScaler(Cluster cluster, Scenario scenario, double margin) {
    this.cluster = cluster;
    this.scenario = scenario;
    this.margin = margin;
    lead = (int) Math.round(scenario.pods().startTime().mean());
  }

  /** The pods that it wants ready, on average. */
  static double meanNeed(Scenario scenario, double margin) {
    return IntStream.range((int) scenario.warmUp(), (int) Math.ceil(scenario.arrivals().duration()))
        .map(second -> podsNeededAt(second, scenario, margin))
        .average()
        .orElseThrow();
  }

  @Override
  public void everySecond(int second) {
    for (; nextSecond <= second + lead; nextSecond++) {
      Need need = new Need(nextSecond, podsNeededAt(nextSecond, scenario, margin));
      while (!peaks.isEmpty() && peaks.getLast().pods() <= need.pods()) {
        peaks.removeLast();
      }
      peaks.add(need);
    }
    if (peaks.getFirst().second() < second) {
      peaks.remove();
    }
    cluster.scaleTo(scenario.limits().clamp(peaks.getFirst().pods()), Pod.IDLEST_FIRST);
  }

  /** A burst may be spread over the time that the SLO allows a request. */
  private static int podsNeededAt(int second, Scenario scenario, double margin) {
    double from = second - scenario.objective().latency();
    double load = scenario.arrivals().meanRate(from, second + 1.0) / scenario.podThroughput();
    return load == 0 ? 0 : (int) Math.max(1, Math.ceil(load + margin * Math.sqrt(load)));
  }
}
