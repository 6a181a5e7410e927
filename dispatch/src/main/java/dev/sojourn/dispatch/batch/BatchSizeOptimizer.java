package dev.sojourn.dispatch.batch;

/**
 * Finds the batch size worth waiting for, by additive increase and multiplicative decrease
 * (Mahmoudi's thesis, algorithm 3).
 *
 * <p>It departs from the thesis in starting at the largest size, as the deadline already guards
 * latency, and in stepping every 5 s instead of 30 s, to follow the load about as fast as pods do.
 */
final class BatchSizeOptimizer {
  static final double PERIOD = 5;
  private static final double DECREASE = 0.8;
  private static final double MAX_UNFILLED_SHARE = 0.5;

  private final BatchSettings settings;
  private double limit;
  private double periodStart;
  private int batches;
  private int unfilled;
  private int requests;
  private int slow;

  BatchSizeOptimizer(BatchSettings settings, double now) {
    this.settings = settings;
    this.limit = settings.maxRows();
    this.periodStart = now;
  }

  int limit() {
    return (int) limit;
  }

  /** Counts an answered batch, and how many of its requests took longer than they should. */
  void add(int rows, int batchRequests, int slowRequests, double now) {
    batches++;
    unfilled += rows < limit() ? 1 : 0;
    requests += batchRequests;
    slow += slowRequests;
    if (now - periodStart >= PERIOD) {
      boolean violation =
          unfilled > MAX_UNFILLED_SHARE * batches || slow > (1 - settings.sloQuantile()) * requests;
      limit = violation ? Math.max(1, limit * DECREASE) : Math.min(settings.maxRows(), limit + 1);
      periodStart = now;
      batches = 0;
      unfilled = 0;
      requests = 0;
      slow = 0;
    }
  }
}
