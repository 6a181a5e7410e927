package dev.sojourn.simulator.peer;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Keeps the highest count that was wanted lately: Knative's {@code scale-down-delay}, and the HPA's
 * stabilisation window.
 */
final class ScaleDownHold {
  private record Wish(double time, int replicas) {}

  private final double seconds;

  /** The wishes that no later one reaches; the first is the highest. */
  private final Deque<Wish> peaks = new ArrayDeque<>();

  ScaleDownHold(double seconds) {
    this.seconds = seconds;
  }

  /** Records a wish, and returns the highest within the hold. */
  int highest(double now, int replicas) {
    while (!peaks.isEmpty() && now - peaks.getFirst().time() >= seconds) {
      peaks.removeFirst();
    }
    while (!peaks.isEmpty() && peaks.getLast().replicas() <= replicas) {
      peaks.removeLast();
    }
    peaks.add(new Wish(now, replicas));
    return peaks.getFirst().replicas();
  }
}
