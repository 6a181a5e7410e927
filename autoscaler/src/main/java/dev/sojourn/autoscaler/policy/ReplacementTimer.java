package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses when a pod that has stayed bad is replaced.
 *
 * <p>An outlier among healthy peers goes soon. So does a pod that has hung for a whole timeout, as
 * it has no caller left to lose. When most pods fail, the cause is probably outside them, so one is
 * replaced only after a minute, as a trial. Pods go one at a time, and each replacement that is
 * soon followed by another doubles the wait, which also gives a pod that is slow to load its time.
 */
public final class ReplacementTimer {
  /** Seconds of a fault: for an outlier, for a new pod that may be loading, and in an outage. */
  private static final double OUTLIER = 10;

  private static final double LOADING = 30;
  private static final double OUTAGE = 60;

  private static final double LONGEST = 1800;

  /** Seconds without a bad pod, after which the waits are back at their shortest. */
  private static final double FORGIVEN = 300;

  private List<PodLoad> pods = List.of();
  private double backOff = 1;
  private double replacedAt = Double.NEGATIVE_INFINITY;
  private double faultSeenAt = Double.NEGATIVE_INFINITY;

  public void observe(LoadReport report, double now) {
    pods = report.pods();
    if (pods.stream().anyMatch(pod -> pod.health().fault() != null)) {
      backOff = now - faultSeenAt > FORGIVEN ? 1 : backOff;
      faultSeenAt = now;
    }
  }

  /** The pod to replace now, if any. */
  public @Nullable String due(Learning learning, double now) {
    // Only a new pod that has started can show whether the last replacement helped.
    if (now - replacedAt < OUTLIER + learning.podStart()) {
      return null;
    }
    for (PodLoad pod : pods) {
      PodHealth health = pod.health();
      if (health.fault() != null
          && !pod.draining()
          && health.faultSeconds() >= patience(health, learning)) {
        replacedAt = now;
        backOff *= 2;
        return pod.name();
      }
    }
    return null;
  }

  private double patience(PodHealth health, Learning learning) {
    double seconds;
    if (health.fault() == PodHealth.Fault.HUNG) {
      seconds = learning.settings().timeout();
    } else if (health.ejected()) {
      seconds = health.warming() ? LOADING + learning.podStart() : OUTLIER;
    } else if (health.fault() == PodHealth.Fault.FAILING && learning.leastLatency() != null) {
      seconds = OUTAGE;
    } else {
      // All pods are slow, or none has ever served: another pod would be no different.
      return Double.POSITIVE_INFINITY;
    }
    return Math.max(seconds, Math.min(LONGEST, backOff * seconds));
  }
}
