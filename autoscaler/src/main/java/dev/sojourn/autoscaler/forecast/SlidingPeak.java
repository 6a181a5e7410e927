package dev.sojourn.autoscaler.forecast;

import java.util.ArrayDeque;
import java.util.Deque;

/** The highest value in a sliding window of time, in constant time and bounded memory. */
final class SlidingPeak {
  /** A value stands for the lower ones that follow it within this share of the window. */
  private static final double RESOLUTION = 1.0 / 24;

  private record Sample(double time, double value) {}

  /** Falling values, oldest first: each is the peak of what came after it. */
  private final Deque<Sample> peaks = new ArrayDeque<>();

  /** Adds a value, and returns the peak of the last {@code window} seconds. */
  double add(double value, double now, double window) {
    while (!peaks.isEmpty() && peaks.getLast().value() <= value) {
      peaks.removeLast();
    }
    if (peaks.isEmpty() || now - peaks.getLast().time() >= RESOLUTION * window) {
      peaks.addLast(new Sample(now, value));
    }
    while (peaks.getFirst().time() < now - window) {
      peaks.removeFirst();
    }
    return peaks.getFirst().value();
  }

  void forget() {
    peaks.clear();
  }
}
