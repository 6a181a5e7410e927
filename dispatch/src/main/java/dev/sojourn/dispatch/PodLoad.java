package dev.sojourn.dispatch;

/**
 * One pod at the end of an interval.
 *
 * @param inFlight streams included
 * @param idleSeconds since it last held a request or was added; 0 while it holds one
 */
public record PodLoad(String name, int inFlight, double idleSeconds, boolean draining) {

  PodLoad merge(PodLoad other) {
    return new PodLoad(
        name,
        inFlight + other.inFlight,
        Math.min(idleSeconds, other.idleSeconds),
        draining && other.draining);
  }
}
