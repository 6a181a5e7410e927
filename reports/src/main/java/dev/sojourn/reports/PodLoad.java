package dev.sojourn.reports;

import static java.util.Objects.requireNonNullElse;

/**
 * One pod: its state at the end of an interval, and what it did during it.
 *
 * @param inFlight streams included
 * @param idleSeconds since it last held a request or was added; 0 while it holds one
 * @param completions requests that it served
 * @param requestSeconds the sum of their service times
 * @param busySeconds the time for which it held a request other than a stream
 * @param oldestSeconds for how long it has been working on its oldest open request
 */
public record PodLoad(
    String name,
    int inFlight,
    double idleSeconds,
    boolean draining,
    long completions,
    double requestSeconds,
    double busySeconds,
    double oldestSeconds,
    PodHealth health) {

  public PodLoad {
    health = requireNonNullElse(health, PodHealth.HEALTHY);
  }

  /** A healthy pod with no long request. */
  public PodLoad(
      String name,
      int inFlight,
      double idleSeconds,
      boolean draining,
      long completions,
      double requestSeconds,
      double busySeconds) {
    this(
        name,
        inFlight,
        idleSeconds,
        draining,
        completions,
        requestSeconds,
        busySeconds,
        0,
        PodHealth.HEALTHY);
  }

  /** With at least one request in flight. */
  public PodLoad notEmpty() {
    return new PodLoad(
        name,
        Math.max(1, inFlight),
        0,
        draining,
        completions,
        requestSeconds,
        busySeconds,
        oldestSeconds,
        health);
  }

  PodLoad merge(PodLoad other) {
    return new PodLoad(
        name,
        inFlight + other.inFlight,
        Math.min(idleSeconds, other.idleSeconds),
        draining && other.draining,
        completions + other.completions,
        requestSeconds + other.requestSeconds,
        busySeconds + other.busySeconds,
        Math.max(oldestSeconds, other.oldestSeconds),
        health.merge(other.health));
  }

  /** The later state, with what the pod did in both intervals. */
  PodLoad after(PodLoad earlier) {
    return new PodLoad(
        name,
        inFlight,
        idleSeconds,
        draining,
        completions + earlier.completions,
        requestSeconds + earlier.requestSeconds,
        busySeconds + earlier.busySeconds,
        oldestSeconds,
        health.merge(earlier.health.warmUpSeconds() == null ? health : earlier.health));
  }
}
