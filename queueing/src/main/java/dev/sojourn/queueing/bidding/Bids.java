package dev.sojourn.queueing.bidding;

import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.Optional;
import org.hipparchus.special.Beta;

/** The Beta law of the bids, which are from 0 to 1. */
public record Bids(double alpha, double beta) {
  public static final Bids UNIFORM = new Bids(1, 1);

  private static final double MAX_PARAMETER = 1e6;

  public Bids {
    Require.positive("alpha", alpha);
    Require.positive("beta", beta);
    Require.that(alpha + beta <= MAX_PARAMETER, "alpha and beta may add up to 1,000,000 at most");
  }

  /** By the method of moments. Empty when the bids are all alike, or all 0 or 1. */
  public static Optional<Bids> withMoments(double mean, double variance) {
    double sum = mean * (1 - mean) / variance - 1;
    return sum > 0 && sum < MAX_PARAMETER && mean > 0 && mean < 1
        ? Optional.of(new Bids(mean * sum, (1 - mean) * sum))
        : Optional.empty();
  }

  /** The share of bids below this one. */
  public double rank(double bid) {
    Require.probability("a bid", bid);
    return bid == 0 || bid == 1 ? bid : Beta.regularizedBeta(bid, alpha, beta);
  }

  /** The least bid of this rank. */
  public double bidAt(double rank) {
    Require.probability("the rank", rank);
    return rank == 0 || rank == 1 ? rank : Bisection.least(0, 1, 1e-10, bid -> rank(bid) >= rank);
  }
}
