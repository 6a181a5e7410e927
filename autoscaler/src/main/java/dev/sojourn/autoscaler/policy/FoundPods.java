package dev.sojourn.autoscaler.policy;

/**
 * The pods that a new policy finds running. It keeps them until it has measured the load, so that
 * neither a restart nor a change of mode removes any for lack of data.
 */
final class FoundPods {
  /** Seconds of reports that it takes to measure the load. */
  private static final double SETTLING = 10;

  private int count = -1;
  private double observedFor;

  void observe(double seconds) {
    observedFor += seconds;
  }

  /** Only the first call counts. */
  void find(int ordered) {
    count = count < 0 ? ordered : count;
  }

  void releaseIfSettled() {
    if (observedFor >= SETTLING) {
      release();
    }
  }

  void release() {
    count = 0;
  }

  Order keep(Order order, int ordered) {
    return order.raisedTo(Math.min(count, ordered), "until the load has been measured");
  }
}
