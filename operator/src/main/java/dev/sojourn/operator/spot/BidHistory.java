package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.SpotAdvice;
import dev.sojourn.operator.pool.Figures;
import dev.sojourn.queueing.bidding.BidAdvisor;
import dev.sojourn.queueing.bidding.BidEstimator;
import dev.sojourn.queueing.bidding.FinishedJob;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns from a pool's finished jobs. After a restart it learns anew from those that are stored.
 */
final class BidHistory {
  private static final int MAX_JOBS = 500;

  private final List<SpotAdvice.Sample> jobs = new ArrayList<>();
  private final BidEstimator estimator = new BidEstimator();
  private @Nullable BidAdvisor advisor;

  BidHistory(CapacityPool pool) {
    SpotAdvice stored = requireNonNullElse(pool.getStatus(), CapacityPoolStatus.NONE).spot();
    if (stored != null) {
      jobs.addAll(stored.history());
      learnFrom(jobs);
    }
  }

  /** Null until a job has finished. */
  synchronized @Nullable SpotAdvice advice() {
    List<SpotAdvice.Quote> table =
        IntStream.rangeClosed(0, 10)
            .mapToObj(
                tenth ->
                    new SpotAdvice.Quote(
                        tenth / 10.0, Figures.rounded(advisor().slowdown(tenth / 10.0))))
            .toList();
    return jobs.isEmpty() ? null : new SpotAdvice(table, List.copyOf(jobs));
  }

  synchronized void add(double bid, double responseSeconds, double delaySeconds) {
    // Kubernetes' timestamps are whole seconds.
    double service = Math.max(1, responseSeconds - delaySeconds);
    jobs.add(
        new SpotAdvice.Sample(
            bid, Figures.rounded(Math.max(service, responseSeconds)), Figures.rounded(service)));
    if (jobs.size() > MAX_JOBS) {
      jobs.remove(0);
    }
    learnFrom(jobs.subList(jobs.size() - 1, jobs.size()));
  }

  synchronized BidAdvisor advisor() {
    if (advisor == null) {
      advisor = estimator.advisor();
    }
    return advisor;
  }

  private void learnFrom(List<SpotAdvice.Sample> latest) {
    double meanService =
        jobs.stream().mapToDouble(SpotAdvice.Sample::serviceSeconds).average().orElse(1);
    latest.forEach(
        job -> estimator.observe(new FinishedJob(job.bid(), job.responseSeconds() / meanService)));
    advisor = null;
  }
}
