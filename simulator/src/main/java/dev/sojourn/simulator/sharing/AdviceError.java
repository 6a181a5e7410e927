package dev.sojourn.simulator.sharing;

import dev.sojourn.queueing.bidding.BidAdvisor;
import dev.sojourn.queueing.bidding.BidEstimator;
import dev.sojourn.queueing.bidding.Bids;
import dev.sojourn.queueing.bidding.FinishedJob;
import java.util.Arrays;
import java.util.List;

/** Scores advice against the mean slowdowns of a long run, in equal ranges of rank. */
public final class AdviceError {
  private static final int JOBS_BETWEEN_SCORES = 1000;

  /** For each range, its middle bid and its true slowdown. */
  final double[] bids;

  final double[] slowdowns;

  public AdviceError(Bids law, List<FinishedJob> longRun, int ranges) {
    bids = new double[ranges];
    Arrays.setAll(bids, range -> law.bidAt((range + 0.5) / ranges));
    double[] edges = new double[ranges - 1];
    Arrays.setAll(edges, range -> law.bidAt((range + 1.0) / ranges));
    slowdowns = new double[ranges];
    int[] counts = new int[ranges];
    for (FinishedJob job : longRun) {
      int found = Arrays.binarySearch(edges, job.bid());
      int range = found >= 0 ? found : -found - 1;
      slowdowns[range] += job.slowdown();
      counts[range]++;
    }
    Arrays.setAll(slowdowns, range -> slowdowns[range] / counts[range]);
  }

  /** The mean absolute error over the ranges, as a share of the true slowdown. */
  public double of(BidAdvisor advisor) {
    double sum = 0;
    for (int range = 0; range < bids.length; range++) {
      sum += Math.abs(advisor.slowdown(bids[range]) / slowdowns[range] - 1);
    }
    return sum / bids.length;
  }

  /** Feeds the jobs to the estimator, and averages the error of its advice along the way. */
  public double whileLearning(BidEstimator estimator, List<FinishedJob> jobs) {
    double sum = 0;
    int scores = 0;
    for (int from = 0; from < jobs.size(); from += JOBS_BETWEEN_SCORES) {
      jobs.subList(from, Math.min(jobs.size(), from + JOBS_BETWEEN_SCORES))
          .forEach(estimator::observe);
      sum += of(estimator.advisor());
      scores++;
    }
    return sum / scores;
  }
}
