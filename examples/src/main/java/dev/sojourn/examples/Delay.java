package dev.sojourn.examples;

import java.util.random.RandomGenerator;

/** Times in the command line's notation, read here so that the sample needs no library. */
final class Delay {
  static final long MAX_NANOS = 600_000_000_000L;

  private Delay() {}

  /**
   * Draws from {@code 100ms}, {@code exp:100ms}, {@code lognormal:100ms,0.5} or {@code
   * 5ms:0.9,55ms:0.1}.
   */
  static long sample(String distribution, RandomGenerator random) {
    String[] parts = distribution.split("[:,]", -1);
    if (parts.length == 2 && parts[0].equals("exp")) {
      return bounded(nanos(parts[1]) * random.nextExponential());
    }
    if (parts.length == 3 && parts[0].equals("lognormal")) {
      double cv = Double.parseDouble(parts[2]);
      double variance = Math.log1p(cv * cv);
      return bounded(
          nanos(parts[1]) * Math.exp(Math.sqrt(variance) * random.nextGaussian() - variance / 2));
    }
    if (parts.length % 2 == 1) {
      return nanos(distribution);
    }
    int chosen = 0;
    double rest = random.nextDouble() - Double.parseDouble(parts[1]);
    while (rest >= 0 && chosen + 2 < parts.length) {
      chosen += 2;
      rest -= Double.parseDouble(parts[chosen + 1]);
    }
    return nanos(parts[chosen]);
  }

  static long nanos(String time) {
    if (!time.matches("\\d+(\\.\\d+)?m?s")) {
      throw new IllegalArgumentException("'" + time + "' is not a time such as 100ms or 1.5s");
    }
    double nanos =
        Double.parseDouble(time.replaceAll("[ms]", "")) * (time.endsWith("ms") ? 1e6 : 1e9);
    if (nanos > MAX_NANOS) {
      throw new IllegalArgumentException("'" + time + "' is over the limit of 600s");
    }
    return Math.round(nanos);
  }

  private static long bounded(double nanos) {
    return Math.min(MAX_NANOS, Math.round(nanos));
  }
}
