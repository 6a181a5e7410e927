package dev.sojourn.dispatch;

/**
 * One pod: its state at the end of an interval, and what it did during it.
 *
 * @param inFlight streams included
 * @param idleSeconds since it last held a request or was added; 0 while it holds one
 * @param requestSeconds the sum of its completions' service times
 * @param busySeconds the time for which it held a request other than a stream
 */
public record PodLoad(
    String name,
    int inFlight,
    double idleSeconds,
    boolean draining,
    long completions,
    double requestSeconds,
    double busySeconds) {

  PodLoad merge(PodLoad other) {
    return new PodLoad(
        name,
        inFlight + other.inFlight,
        Math.min(idleSeconds, other.idleSeconds),
        draining && other.draining,
        completions + other.completions,
        requestSeconds + other.requestSeconds,
        busySeconds + other.busySeconds);
  }
}
