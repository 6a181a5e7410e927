package dev.sojourn.autoscaler.forecast;

/** One way to order pods, and what it would have cost and missed had it been in charge. */
final class Candidate {
  private final Judge.Tally tally = new Judge.Tally();
  private double wish;
  private double backlog;
  private double extraReady;

  /**
   * Plays an interval with the pods of the last wish, and any more that a backlog calls for.
   *
   * @param ready how many of the wished pods have had time to start
   */
  void play(Interval interval, double ready, Judge judge) {
    double ordered = Math.max(1, Math.ceil(wish));
    double serving = Math.max(1, Math.ceil(ready));
    double extra = Math.max(0, interval.podsToCatchUp(backlog, serving + extraReady) - ordered);
    extraReady = Math.min(extra, extraReady + (extra - extraReady) * interval.startedShare());
    FluidQueue.Passage passage = interval.play((int) (serving + extraReady + 0.5), backlog);
    backlog = passage.endBacklog();
    judge.charge(tally, ordered + extra, passage.misses());
  }

  void wish(double pods) {
    wish = pods;
  }

  /** Pods, before rounding up. */
  double wish() {
    return wish;
  }

  Judge.Tally tally() {
    return tally;
  }

  void sleep() {
    backlog = 0;
    extraReady = 0;
  }
}
