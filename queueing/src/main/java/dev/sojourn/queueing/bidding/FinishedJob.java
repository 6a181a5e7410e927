package dev.sojourn.queueing.bidding;

import dev.sojourn.queueing.internal.Require;

/** A job's bid, and its response time over the mean service time of all jobs. */
public record FinishedJob(double bid, double slowdown) {
  public FinishedJob {
    Require.probability("a bid", bid);
    Require.nonNegative("a slowdown", slowdown);
  }
}
