package dev.sojourn.queueing.bidding;

import java.util.List;
import java.util.OptionalDouble;

/** Turns a bid into the slowdown to expect, which is a mean, and a wanted slowdown into a bid. */
public record BidAdvisor(Bids bids, SlowdownCurve curve) {
  /** Learns from finished jobs, oldest first. The later ones count for more. */
  public static BidAdvisor learnedFrom(List<FinishedJob> history) {
    var estimator = new BidEstimator();
    history.forEach(estimator::observe);
    return estimator.advisor();
  }

  public double slowdown(double bid) {
    return curve.slowdown(bids.rank(bid));
  }

  /** The least bid that is slowed no more than this; empty below 1, which nothing attains. */
  public OptionalDouble bidFor(double slowdown) {
    return curve.rankFor(slowdown).stream().map(bids::bidAt).findFirst();
  }
}
