package dev.sojourn.autoscaler;

/** One way to order pods, and what it would have cost and missed had it been in charge. */
final class Candidate {
  private double wish;
  private double backlog;
  private double extraReady;
  private double podSeconds;
  private double misses;

  /**
   * Plays an interval with the pods of the last wish, and any more that a backlog calls for.
   *
   * @param ready how many of the wished pods have had time to start
   * @param keep the share of the record so far that outlasts the interval
   */
  void play(Interval interval, double ready, double keep) {
    double ordered = Math.max(1, Math.ceil(wish));
    double serving = Math.max(1, Math.ceil(ready));
    double extra = Math.max(0, interval.podsToCatchUp(backlog, serving + extraReady) - ordered);
    extraReady = Math.min(extra, extraReady + (extra - extraReady) * interval.startedShare());
    FluidQueue.Passage passage = interval.play((int) (serving + extraReady + 0.5), backlog);
    backlog = passage.endBacklog();
    podSeconds = podSeconds * keep + (ordered + extra) * interval.seconds();
    misses = misses * keep + passage.misses();
  }

  void wish(double pods) {
    wish = pods;
  }

  /** Pods, before rounding up. */
  double wish() {
    return wish;
  }

  double cost(double missPrice) {
    return podSeconds + missPrice * misses;
  }

  void sleep() {
    backlog = 0;
    extraReady = 0;
  }
}
