package dev.sojourn.operator.spot;

import static java.util.Objects.requireNonNullElse;

import dev.sojourn.crds.CapacityPool;
import dev.sojourn.crds.CapacityPoolStatus;
import dev.sojourn.crds.SpotAdvice;
import dev.sojourn.operator.pool.Figures;
import dev.sojourn.queueing.bidding.BidAdvisor;
import dev.sojourn.queueing.bidding.FinishedJob;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A pool's finished jobs and the advice that follows from them alone, so a restart changes none.
 */
public final class BidHistory {
  private static final int MAX_JOBS = 500;

  private final List<SpotAdvice.Sample> jobs = new ArrayList<>();
  private @Nullable BidAdvisor advisor;

  public BidHistory(CapacityPool pool) {
    SpotAdvice stored = requireNonNullElse(pool.getStatus(), CapacityPoolStatus.NONE).spot();
    if (stored != null) {
      jobs.addAll(stored.history());
    }
  }

  /** Null until a job has finished. */
  public @Nullable SpotAdvice advice() {
    List<SpotAdvice.Quote> table =
        IntStream.rangeClosed(0, 10)
            .mapToObj(
                tenth ->
                    new SpotAdvice.Quote(
                        tenth / 10.0, Figures.rounded(advisor().slowdown(tenth / 10.0))))
            .toList();
    return jobs.isEmpty() ? null : new SpotAdvice(table, jobs);
  }

  void add(double bid, double responseSeconds, double delaySeconds) {
    // Kubernetes' timestamps are whole seconds.
    double service = Math.max(1, responseSeconds - delaySeconds);
    jobs.add(
        new SpotAdvice.Sample(
            bid, Figures.rounded(Math.max(service, responseSeconds)), Figures.rounded(service)));
    if (jobs.size() > MAX_JOBS) {
      jobs.remove(0);
    }
    advisor = null;
  }

  BidAdvisor advisor() {
    if (advisor == null) {
      double meanService =
          jobs.stream().mapToDouble(SpotAdvice.Sample::serviceSeconds).average().orElse(1);
      advisor =
          BidAdvisor.learnedFrom(
              jobs.stream()
                  .map(job -> new FinishedJob(job.bid(), job.responseSeconds() / meanService))
                  .toList());
    }
    return advisor;
  }
}
