package dev.sojourn.gateway.http;

/**
 * Adds up the time for which an exchange waits on its caller, and tells the listener once that is
 * long enough to matter. The waits are summed, because an upload that trickles in every 20 ms is
 * never still for long, and yet spends nearly all its time waiting.
 */
final class CallerWait {
  /** Longer than a body takes to follow its head within a data centre, and short beside an SLO. */
  static final double SLOW_SECONDS = 0.05;

  private final ExchangeListener listener;
  private boolean waiting;
  private boolean told;

  /** When the current wait began. */
  private double since;

  /** The length of the earlier waits of which the listener has not been told. */
  private double untold;

  CallerWait(ExchangeListener listener) {
    this.listener = listener;
  }

  /** Never calls the listener, so it is safe in the middle of a write. */
  void begin(double time) {
    if (!waiting) {
      waiting = true;
      since = time;
    }
  }

  void check(double now) {
    if (waiting && !told && untold + now - since >= SLOW_SECONDS) {
      told = true;
      listener.awaitingCaller(since - untold, now);
    }
  }

  void end(double now) {
    if (waiting) {
      check(now);
      waiting = false;
      untold = told ? 0 : untold + now - since;
      if (told) {
        told = false;
        listener.resumed(now);
      }
    }
  }
}
