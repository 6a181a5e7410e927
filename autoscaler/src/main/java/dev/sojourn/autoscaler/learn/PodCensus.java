package dev.sojourn.autoscaler.learn;

import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import java.util.List;

/**
 * What the ready pods were doing in a report.
 *
 * @param listed pods that take requests, or would if they were not ejected
 * @param ejected of those, the ones that had warmed up and are now passed over for a fault
 * @param warming those that are not yet at full speed
 * @param broken those that fail or hang, and are not ejected because most do
 */
public record PodCensus(int listed, int ejected, int warming, int broken) {
  public static final PodCensus NONE = new PodCensus(0, 0, 0, 0);

  static PodCensus of(List<PodLoad> pods) {
    int listed = 0;
    int ejected = 0;
    int warming = 0;
    int broken = 0;
    for (PodLoad pod : pods) {
      PodHealth health = pod.health();
      if (!pod.draining()) {
        listed++;
        ejected += health.ejected() && !health.warming() ? 1 : 0;
        warming += health.warming() ? 1 : 0;
        broken +=
            health.fault() != null && health.fault() != PodHealth.Fault.SLOW && !health.ejected()
                ? 1
                : 0;
      }
    }
    return new PodCensus(listed, ejected, warming, broken);
  }

  /** Of so many ready pods, those that serve at full speed. */
  public int serving(int ready) {
    return Math.max(0, ready - ejected - warming);
  }

  /** Whether most pods fail together, so that the cause is not theirs and new ones would too. */
  public boolean outage() {
    return 2 * broken > listed;
  }
}
