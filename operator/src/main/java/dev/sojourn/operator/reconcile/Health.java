package dev.sojourn.operator.reconcile;

/** A function's state as kstatus tells it, which makes Reconciling and Stalled exclusive. */
record Health(State state, String reason, String message) {
  /** A server's message can quote a whole object. */
  private static final int MAX_MESSAGE = 1000;

  enum State {
    READY,
    RECONCILING,
    STALLED
  }

  Health {
    message =
        message.length() <= MAX_MESSAGE ? message : message.substring(0, MAX_MESSAGE - 3) + "...";
  }

  static Health ready(String reason, String message) {
    return new Health(State.READY, reason, message);
  }

  static Health reconciling(String reason, String message) {
    return new Health(State.RECONCILING, reason, message);
  }

  static Health stalled(String reason, String message) {
    return new Health(State.STALLED, reason, message);
  }
}
