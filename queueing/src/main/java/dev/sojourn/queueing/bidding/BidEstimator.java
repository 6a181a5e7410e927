package dev.sojourn.queueing.bidding;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * Learns the law of the bids and the slowdown curve as jobs finish. Not thread-safe.
 *
 * <p>Each window of jobs updates the filter once for each tenth of the ranks. The paper takes the
 * measurement's spread from the sample, which trusts the lucky windows most and so predicts too
 * little for low bids; here it is the predicted slowdown.
 */
public final class BidEstimator {
  private static final int WINDOW = 160;
  private static final int REMEMBERED_BIDS = 2000;
  private static final int RANK_GROUPS = 10;
  private static final double DRIFT = 1e-5;

  /** The paper's gamma: a window's length as a share of one that reaches the steady state. */
  private static final double WINDOW_SHARE = 0.5;

  /** Stands in for bids that are all alike: the common bid ranks in the middle, others beyond. */
  private static final double LEAST_VARIANCE = 1e-5;

  private final Deque<Double> recentBids = new ArrayDeque<>();
  private final List<FinishedJob> window = new ArrayList<>();
  private SlowdownFilter filter = SlowdownFilter.INITIAL;

  public void observe(FinishedJob job) {
    if (recentBids.size() == REMEMBERED_BIDS) {
      recentBids.removeFirst();
    }
    recentBids.addLast(job.bid());
    window.add(job);
    if (window.size() == WINDOW) {
      filter = withWindow(bids());
      window.clear();
    }
  }

  /** The advice of this moment, from every job seen. Before any, that of a half-loaded pool. */
  public BidAdvisor advisor() {
    Bids bids = bids();
    return new BidAdvisor(bids, withWindow(bids).curve());
  }

  private Bids bids() {
    double mean = recentBids.stream().mapToDouble(bid -> bid).average().orElse(0.5);
    double variance =
        recentBids.stream().mapToDouble(bid -> (bid - mean) * (bid - mean)).average().orElse(1);
    return recentBids.size() < 2
        ? Bids.UNIFORM
        : Bids.withMoments(mean, Math.max(LEAST_VARIANCE, variance)).orElse(Bids.UNIFORM);
  }

  private SlowdownFilter withWindow(Bids bids) {
    var groups = new TreeMap<Integer, List<FinishedJob>>();
    for (FinishedJob job : window) {
      int group = Math.min(RANK_GROUPS - 1, (int) (bids.rank(job.bid()) * RANK_GROUPS));
      groups.computeIfAbsent(group, absent -> new ArrayList<>()).add(job);
    }
    SlowdownFilter next = filter;
    // The high ranks first: there the curve is nearly linear, so the first steps do not overshoot.
    for (List<FinishedJob> jobs : groups.descendingMap().values()) {
      double rank = jobs.stream().mapToDouble(job -> bids.rank(job.bid())).average().orElseThrow();
      double seen = jobs.stream().mapToDouble(FinishedJob::slowdown).average().orElseThrow();
      double halfInterval =
          new TDistribution(Math.max(2, jobs.size() - 1)).inverseCumulativeProbability(0.975)
              * next.curve().slowdown(rank)
              / Math.sqrt(jobs.size());
      next = next.update(rank, seen, halfInterval * halfInterval / WINDOW_SHARE, DRIFT);
    }
    return next;
  }
}
