package dev.sojourn.operator.cpu;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.random.RandomGenerator;

/**
 * Plays Poisson arrivals through an ideal CPU quota, for the time from each request's start to its
 * end. That is what the gateway measures; the model's own law counts the queue before it too.
 *
 * @param rate requests a second
 * @param limit in cores, at most 1
 * @param period seconds
 */
record QuotaTrial(double rate, double limit, double period) {
  private static final int REQUESTS = 20_000;

  /** The mean and the standard deviation, in seconds. */
  record Moments(double mean, double deviation) {}

  Moments serviceTimes(Distribution cpuTime, RandomGenerator random) {
    double quota = limit * period;
    double sum = 0;
    double squares = 0;
    double arrival = 0;
    double now = 0;
    double refill = 0;
    double left = 0;
    for (int i = 0; i < REQUESTS; i++) {
      arrival += random.nextExponential() / rate;
      double start = Math.max(now, arrival);
      if (start >= refill) {
        refill = (Math.floor(start / period) + 1) * period;
        left = quota;
      }
      double work = cpuTime.sample(random);
      double beyond = work - Math.min(left, refill - start);
      if (beyond <= 0) {
        now = start + work;
        left -= work;
      } else {
        double wholePeriods = Math.ceil(beyond / quota) - 1;
        double rest = beyond - wholePeriods * quota;
        now = refill + wholePeriods * period + rest;
        refill += (wholePeriods + 1) * period;
        left = quota - rest;
      }
      sum += now - start;
      squares += (now - start) * (now - start);
    }
    double mean = sum / REQUESTS;
    return new Moments(mean, Math.sqrt(Math.max(0, squares / REQUESTS - mean * mean)));
  }
}
