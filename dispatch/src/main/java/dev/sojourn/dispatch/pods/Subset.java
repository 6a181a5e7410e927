package dev.sojourn.dispatch.pods;

import dev.sojourn.reports.PodHealth;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The pods of one side of a {@link Split}, as in Envoy's subsets. They are balanced among
 * themselves and compared only with each other. Ejecting a bad candidate for being worse than the
 * stable pods would hide it from the rollout's test.
 */
final class Subset<P> {
  final List<Pod<P>> pods = new ArrayList<>();
  final List<Zone<P>> zones = new ArrayList<>();
  final OutlierDetector<P> outliers;

  /** Pods that are not draining. */
  int serving;

  /** As of the last review. */
  boolean anyWarm;

  private boolean allHung;

  Subset(Consumer<Pod<P>> changed) {
    outliers = new OutlierDetector<>(pods, changed);
  }

  void clear() {
    pods.clear();
    zones.clear();
    serving = 0;
  }

  void review() {
    anyWarm = false;
    allHung = true;
    for (Pod<P> pod : pods) {
      anyWarm |= !pod.draining && pod.warmUp.isOver() && !pod.isEjected();
      allHung &= pod.draining || pod.health.fault() == PodHealth.Fault.HUNG;
    }
  }

  /** Whether a slot can be expected to come free. */
  boolean isWorthWaitingFor() {
    return serving > 0 && !allHung;
  }

  @Nullable Zone<P> zone(String name) {
    for (Zone<P> zone : zones) {
      if (zone.name.equals(name)) {
        return zone;
      }
    }
    return null;
  }

  long freeSlots() {
    long free = 0;
    for (Zone<P> zone : zones) {
      free += zone.freeSlots;
    }
    return free;
  }
}
