package dev.sojourn.cli.plan;

import dev.sojourn.queueing.warmpool.PoolPrediction;
import dev.sojourn.queueing.warmpool.WarmPool;
import java.util.ArrayList;
import java.util.List;

/** The cases in which the warm-pool model parts from a simulation, in words for the user. */
final class WarmPoolDoubts {
  /** Cold starts in progress, on average. */
  private static final double OVERLAPPING_STARTS = 0.2;

  /** Rejections that the model misses matter beyond this factor and this share of all requests. */
  private static final double MORE_REJECTIONS = 1.25;

  private static final double FEW_REJECTIONS = 0.001;

  private WarmPoolDoubts() {}

  /** The {@code prediction} is for the long run, or for a time after {@code initial} instances. */
  static List<String> about(
      WarmPool pool, double keepWarm, int initial, PoolPrediction prediction) {
    PoolPrediction steady = pool.steadyState(keepWarm);
    List<String> doubts = new ArrayList<>();
    if (pool.rate() * prediction.coldStartProbability() * pool.coldTime() > OVERLAPPING_STARTS) {
      doubts.add("Cold starts overlap here, and the model adds instances one at a time");
    }
    if (initial > steady.meanInstances()) {
      doubts.add(
          "The pool starts above its long-run size, and the model removes spare instances"
              + " gradually, not all at the keep-warm time");
    }
    if (rejectionsCountingStarts(pool, steady)
        > MORE_REJECTIONS * steady.rejectionProbability() + FEW_REJECTIONS) {
      doubts.add(
          "Starting instances fill the pool here, and the model does not count them towards"
              + " the maximum");
    }
    if (keepWarm < pool.warmTime()) {
      doubts.add(
          "The keep-warm time is below the warm time, where the model's lifespan of an instance is rough");
    }
    return doubts;
  }

  /** A pool that never shrinks is a loss system. Here its requests take as long as with starts. */
  private static double rejectionsCountingStarts(WarmPool pool, PoolPrediction steady) {
    return new WarmPool(
            pool.rate(), steady.meanResponseTime(), pool.coldTime(), pool.maxInstances())
        .steadyState(WarmPool.KEEP_WARM_LIMIT)
        .rejectionProbability();
  }
}
