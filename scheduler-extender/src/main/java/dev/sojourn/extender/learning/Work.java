package dev.sojourn.extender.learning;

/**
 * What gateways saw one pod do.
 *
 * @param requestSeconds the sum of the completions' service times
 * @param busySeconds for how long it held a request
 */
public record Work(long completions, double requestSeconds, double busySeconds) {
  static final Work NONE = new Work(0, 0, 0);

  Work plus(Work other) {
    return new Work(
        completions + other.completions,
        requestSeconds + other.requestSeconds,
        busySeconds + other.busySeconds);
  }

  double serviceTime() {
    return requestSeconds / completions;
  }
}
