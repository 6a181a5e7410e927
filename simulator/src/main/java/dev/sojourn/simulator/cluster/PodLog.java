package dev.sojourn.simulator.cluster;

import java.util.Arrays;

/** Integrates the number of pods over the measured part of a run. */
final class PodLog {
  private final double from;
  private final double to;
  private double[] secondsByCount = new double[16];
  private int count;
  private double podSeconds;
  private double busySeconds;
  private long started;
  private long stopped;
  private double lifespans;

  PodLog(Scenario scenario) {
    from = scenario.warmUp();
    to = scenario.arrivals().duration();
  }

  void elapse(double start, double end, int busy) {
    double seconds = (end < to ? end : to) - (start > from ? start : from);
    if (seconds > 0) {
      secondsByCount[count] += seconds;
      podSeconds += seconds * count;
      busySeconds += seconds * busy;
    }
  }

  void ordered(Pod pod) {
    if (++count == secondsByCount.length) {
      secondsByCount = Arrays.copyOf(secondsByCount, 2 * count);
    }
    started += pod.readyAt >= 0 && isMeasured(pod.orderedAt) ? 1 : 0;
  }

  void stopped(Pod pod, double now) {
    count--;
    if (isMeasured(now)) {
      stopped++;
      lifespans += now - pod.orderedAt;
    }
  }

  /** The mean over the whole run if no more than {@code minimum} pods run from {@code now} on. */
  double leastMeanReplicas(double now, int minimum) {
    return (podSeconds + minimum * Math.max(0, to - Math.max(from, now))) / (to - from);
  }

  double meanReplicas() {
    return podSeconds / (to - from);
  }

  Outcome.Pods summary() {
    int length = secondsByCount.length;
    while (length > 1 && secondsByCount[length - 1] == 0) {
      length--;
    }
    return new Outcome.Pods(
        podSeconds,
        busySeconds / (to - from),
        started,
        lifespans / Math.max(1, stopped),
        Arrays.stream(secondsByCount, 0, length).mapToObj(time -> time / (to - from)).toList());
  }

  private boolean isMeasured(double time) {
    return time >= from && time <= to;
  }
}
