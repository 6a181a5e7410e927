package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.LoadReport;
import java.util.HashMap;
import java.util.Map;

/**
 * The pods that one function needs before the next decision: one for a request at zero, and in mode
 * PerRequest one for each request that waits.
 */
final class Activation {
  /** Seconds in which a decision may not yet know of requests that a gateway has just reported. */
  private static final double HOLD = 3;

  /** Seconds after which a gateway's silence on a function means that nothing waits there. */
  private static final double FRESH = 1.5;

  private final Map<String, Waiting> byGateway = new HashMap<>();
  private int floor;
  private double raisedAt;

  private record Waiting(int requests, double heardAt) {}

  /** Returns the pods needed, or 0 if those ordered will do. */
  int needed(String gateway, LoadReport load, ScalingSettings settings, int ordered, double now) {
    byGateway.values().removeIf(waiting -> now - waiting.heardAt() > FRESH);
    byGateway.put(gateway, new Waiting(load.occupancy().waiting(), now));
    if (load.occupancy().waiting() == 0) {
      return 0;
    }
    int needed =
        settings.mode() instanceof ScalingMode.PerRequest
            ? Math.min(settings.maxReplicas(), perRequest(load, settings))
            : 1;
    if (needed <= ordered) {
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

  private int perRequest(LoadReport load, ScalingSettings settings) {
    double waiting = byGateway.values().stream().mapToInt(Waiting::requests).sum();
    long serving = load.pods().stream().filter(pod -> !pod.draining()).count();
    return (int) (serving + Math.ceil(waiting / settings.concurrencyOr(1)));
  }
}
