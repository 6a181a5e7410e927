package dev.sojourn.operator.cpu;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;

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

  /** A law is cut into steps that shrink toward its tail: each leaves this share of the rest. */
  private static final double STEP = 0.97;

  private static final double NEGLIGIBLE = 1e-6;

  /** The cost at which the limit gives the measured service time its mean and its spread. */
  static RequestCost fit(CpuDemand demand, Spread spread, double period, long seed) {
    var trial = new QuotaTrial(demand.ratePerPod(), demand.limit(), period);
    // The same draws for each spread, so that the result grows smoothly with it.
    DoubleFunction<Distribution> throttled =
        cv ->
            trial.serviceTimes(
                Distribution.lognormal(demand.cpuTime(), cv), new SplittableRandom(seed));
    double low = 0;
    double high = MAX_CV;
    while (high - low > CV_PRECISION) {
      double cv = (low + high) / 2;
      Distribution forCpu = throttled.apply(cv);
      double deviation =
          Math.hypot(forCpu.mean() * forCpu.cv(), meanWait(demand, forCpu) * spread.ofWait(cv));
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
    Distribution wait = Distribution.lognormal(meanWait, waitCv);
    int steps = (int) (Math.log(NEGLIGIBLE) / Math.log(STEP));
    double[] sums = new double[steps * steps];
    double[] weights = new double[sums.length];
    double[] cpuTimes = quantiles(forCpu, steps);
    double[] waits = quantiles(wait, steps);
    for (int i = 0; i < sums.length; i++) {
      sums[i] = cpuTimes[i / steps] + waits[i % steps];
      weights[i] = Math.pow(STEP, i / steps + i % steps);
    }
    return Distribution.discrete(sums, weights).quantile(quantile);
  }

  private static double meanWait(CpuDemand demand, Distribution forCpu) {
    return Math.max(0, demand.serviceTime() - forCpu.mean());
  }

  private static double[] quantiles(Distribution law, int steps) {
    double[] values = new double[steps];
    for (int step = 0; step < steps; step++) {
      values[step] = law.quantile(1 - Math.pow(STEP, step + 0.5));
    }
    return values;
  }
}
