package dev.sojourn.operator.scaling;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.Scaling;
import dev.sojourn.reports.LoadReport;
import java.util.HashMap;
import java.util.Map;

/**
 * The pods that one function needs before the next round: one for a request at zero, and in mode
 * PerRequest one for each request that waits.
 */
final class Urgency {
  /** Seconds in which a round may not yet show the requests that a gateway has just reported. */
  private static final double HOLD = 3;

  /** Seconds after which a gateway's silence on a function means that nothing waits there. */
  private static final double FRESH = 1.5;

  private final Map<String, Waiting> byGateway = new HashMap<>();
  private int floor;
  private double raisedAt;

  private record Waiting(int requests, double heardAt) {}

  /** Returns the pods needed, or 0 if those ordered will do. */
  int hear(String gateway, LoadReport load, Scaling scaling, PodCounts pods, double now) {
    byGateway.values().removeIf(waiting -> now - waiting.heardAt() > FRESH);
    byGateway.put(gateway, new Waiting(load.occupancy().waiting(), now));
    if (load.occupancy().waiting() == 0) {
      return 0;
    }
    int needed =
        scaling.mode() == Scaling.Mode.PER_REQUEST
            ? Math.min(scaling.maxReplicas(), perRequest(load, scaling))
            : 1;
    if (needed <= pods.ordered()) {
      return 0;
    }
    floor = Math.max(needed, floor(now));
    raisedAt = now;
    return needed;
  }

  /** The count that a decision must not undercut yet. */
  int floor(double now) {
    return now - raisedAt < HOLD ? floor : 0;
  }

  private int perRequest(LoadReport load, Scaling scaling) {
    double waiting = byGateway.values().stream().mapToInt(Waiting::requests).sum();
    long serving = load.pods().stream().filter(pod -> !pod.draining()).count();
    return (int) (serving + Math.ceil(waiting / requireNonNullElse(scaling.concurrency(), 1)));
  }
}
