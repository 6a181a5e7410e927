package dev.sojourn.queueing.warmpool;

import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Erlang;
import dev.sojourn.queueing.internal.Require;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * The semi-Markov model of a scale-per-request platform (Mahmoudi, "Performance Modelling and
 * Optimization of Serverless Computing Platforms", chapter 3): Poisson arrivals, one request to an
 * instance, the newest idle instance first. Time and memory are linear in the pool's size.
 *
 * <p>It departs from the thesis twice: an instance's arrival rate (3.6) is not discounted for
 * blocking a second time, and its lifespan (3.12) uses the conditional mean of the gaps.
 *
 * @param rate requests a second
 * @param warmTime mean seconds to answer on a warm instance
 * @param coldTime mean seconds to answer with a cold start, the start included
 */
public record WarmPool(double rate, double warmTime, double coldTime, int maxInstances) {
  public static final int INSTANCE_LIMIT = 100_000;

  /** The longest keep-warm time that the search tries: 30 days, in seconds. */
  public static final double KEEP_WARM_LIMIT = 30 * 86_400;

  private static final double NEGLIGIBLE = 1e-30;

  public WarmPool {
    Require.positive("the rate", rate);
    Require.positive("the warm time", warmTime);
    Require.positive("the cold time", coldTime);
    Require.within("the maximum of instances", maxInstances, 1, INSTANCE_LIMIT);
  }

  /** The long run, when an instance is removed after {@code keepWarm} idle seconds. */
  public PoolPrediction steadyState(double keepWarm) {
    double[] blocking = blocking(0);
    return predict(blocking, chain(blocking, keepWarm).stationary());
  }

  /** The moment {@code seconds} after starting with {@code instances} warm instances. */
  public PoolPrediction after(double seconds, int instances, double keepWarm) {
    Require.nonNegative("the time", seconds);
    double[] blocking = blocking(Require.within("the first instances", instances, 0, maxInstances));
    return predict(blocking, chain(blocking, keepWarm).after(seconds, instances));
  }

  /** Empty when even {@link #KEEP_WARM_LIMIT} leaves more cold starts than this share. */
  public OptionalDouble leastKeepWarm(double maxColdStartProbability) {
    Require.probability("the share of cold starts", maxColdStartProbability);
    if (steadyState(0).coldStartProbability() <= maxColdStartProbability) {
      return OptionalDouble.of(0);
    }
    if (steadyState(KEEP_WARM_LIMIT).coldStartProbability() > maxColdStartProbability) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        Bisection.least(
            0,
            KEEP_WARM_LIMIT,
            1e-6,
            keepWarm -> steadyState(keepWarm).coldStartProbability() <= maxColdStartProbability));
  }

  /** The chance that all of m instances are busy, up to a size that the pool never outgrows. */
  private double[] blocking(int atLeast) {
    var losses = DoubleStream.builder().add(1);
    double loss = 1;
    for (int size = 1; size <= maxInstances && (loss > NEGLIGIBLE || size <= atLeast); size++) {
      loss = Erlang.nextLoss(size, rate * warmTime, loss);
      losses.add(loss);
    }
    return losses.build().toArray();
  }

  private BirthDeathChain chain(double[] blocking, double keepWarm) {
    double longestGap = Require.nonNegative("the keep-warm time", keepWarm) + warmTime;
    double[] births = new double[blocking.length];
    double[] deaths = new double[blocking.length];
    for (int size = 1; size < blocking.length; size++) {
      double coldStarts = rate * blocking[size - 1];
      births[size - 1] = coldStarts / (1 + coldStarts * coldTime);
      double arrivals = rate * (blocking[size - 1] - blocking[size]);
      double lifespan =
          arrivals > NEGLIGIBLE ? Math.expm1(arrivals * longestGap) / arrivals : longestGap;
      deaths[size] = deaths[size - 1] + 1 / lifespan;
    }
    return new BirthDeathChain(births, deaths);
  }

  private PoolPrediction predict(double[] blocking, double[] law) {
    double instances = 0;
    double warm = 0;
    double cold = 0;
    double rejected = 0;
    for (int size = 0; size < law.length; size++) {
      instances += size * law[size];
      warm += (1 - blocking[size]) * law[size];
      if (size == maxInstances) {
        rejected = blocking[size] * law[size];
      } else {
        cold += blocking[size] * law[size];
      }
    }
    double busy = rate * warm * warmTime;
    return new PoolPrediction(
        cold,
        rejected,
        instances,
        busy + rate * cold * coldTime,
        Math.max(0, instances - busy),
        instances > 0 ? Math.min(1, busy / instances) : 0,
        (warm * warmTime + cold * coldTime) / (warm + cold));
  }
}
