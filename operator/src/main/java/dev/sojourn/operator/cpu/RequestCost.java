package dev.sojourn.operator.cpu;

import dev.sojourn.operator.cpu.QuotaTrial.Moments;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Bisection;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * A request's time with the present limit's throttling taken out: CPU time, and time in which it
 * waits for something else. Both are lognormal, with a mean in seconds and a coefficient of
 * variation.
 */
record RequestCost(double meanCpuTime, double cpuTimeCv, double meanWait, double waitCv) {
  /** Whose the service time's spread is. Nothing that is measured tells. */
  enum Spread {
    SHARED,
    CPU_TIME_ALONE;

    private double ofWait(double cpuTimeCv) {
      return this == SHARED ? cpuTimeCv : 0;
    }
  }

  /** A longer tail would make the model slow. */
  private static final double MAX_CV = 2;

  private static final double CV_PRECISION = 0.02;

  /** Of a latency, relative to it. */
  private static final double PRECISION = 1e-4;

  /** A law is cut into steps that shrink toward its tail: each leaves this share of the rest. */
  private static final double STEP = 0.97;

  /** Until a millionth is left. */
  private static final int STEPS = (int) (Math.log(1e-6) / Math.log(STEP));

  /** The cost at which the limit gives the measured service time its mean and its spread. */
  static RequestCost fit(CpuDemand demand, Spread spread, long seed) {
    var trial = new QuotaTrial(demand.ratePerPod(), demand.limit(), LimitedPod.PERIOD);
    // The same draws for each spread, so that the result grows smoothly with it.
    DoubleFunction<Moments> throttled =
        cv ->
            trial.serviceTimes(
                Distribution.lognormal(demand.cpuTime(), cv), new SplittableRandom(seed));
    double low = 0;
    double high = MAX_CV;
    while (high - low > CV_PRECISION) {
      double cv = (low + high) / 2;
      Moments forCpu = throttled.apply(cv);
      double deviation =
          Math.hypot(forCpu.deviation(), meanWait(demand, forCpu) * spread.ofWait(cv));
      if (deviation < demand.serviceTime() * demand.serviceTimeCv()) {
        low = cv;
      } else {
        high = cv;
      }
    }
    return new RequestCost(
        demand.cpuTime(), low, meanWait(demand, throttled.apply(low)), spread.ofWait(low));
  }

  Distribution cpuTime() {
    return Distribution.lognormal(meanCpuTime, cpuTimeCv);
  }

  boolean understatesTheSpread() {
    return cpuTimeCv > MAX_CV - CV_PRECISION;
  }

  /** A quantile of the wait plus the given time for the CPU. */
  double latency(Distribution forCpu, double quantile) {
    if (meanWait == 0 || waitCv == 0) {
      return meanWait + forCpu.quantile(quantile);
    }
    // The chance that the sum is within a time is averaged over the steps of the wait.
    double[] waits = quantiles(Distribution.lognormal(meanWait, waitCv));
    DoublePredicate enough =
        latency -> {
          double late = 0;
          double share = 1 - STEP;
          for (double wait : waits) {
            late += share * (1 - forCpu.cdf(latency - wait));
            share *= STEP;
          }
          return late <= 1 - quantile;
        };
    return Bisection.least(0, forCpu.quantile(quantile) + waits[STEPS - 1], PRECISION, enough);
  }

  private static double meanWait(CpuDemand demand, Moments forCpu) {
    return Math.max(0, demand.serviceTime() - forCpu.mean());
  }

  private static double[] quantiles(Distribution law) {
    return IntStream.range(0, STEPS)
        .mapToDouble(step -> law.quantile(1 - Math.pow(STEP, step + 0.5)))
        .toArray();
  }
}
