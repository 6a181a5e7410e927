package dev.sojourn.operator.reconcile;

/** A resource's state as kstatus tells it, which makes Reconciling and Stalled exclusive. */
public record Health(State state, String reason, String message) {
  /** A server's message can quote a whole object. */
  private static final int MAX_MESSAGE = 1000;

  public enum State {
    READY,
    RECONCILING,
    STALLED
  }

  public Health {
    message = shortened(message);
  }

  static String shortened(String message) {
    return message.length() <= MAX_MESSAGE
        ? message
        : message.substring(0, MAX_MESSAGE - 3) + "...";
  }

  public static Health ready(String reason, String message) {
    return new Health(State.READY, reason, message);
  }

  public static Health reconciling(String reason, String message) {
    return new Health(State.RECONCILING, reason, message);
  }

  public static Health stalled(String reason, String message) {
    return new Health(State.STALLED, reason, message);
  }
}
