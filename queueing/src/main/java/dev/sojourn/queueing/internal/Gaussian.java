package dev.sojourn.queueing.internal;

import org.hipparchus.special.Erf;

/** The standard normal law. */
public final class Gaussian {
  private static final double ROOT_TWO = Math.sqrt(2);

  // The library's error function is a continued fraction that takes about a microsecond, and the
  // models call this thousands of times a solve. Cubic Hermite interpolation of its values is good
  // to 1e-11.
  private static final int REACH = 8;
  private static final int KNOTS_PER_UNIT = 128;
  private static final double[] TAIL = new double[REACH * KNOTS_PER_UNIT + 1];
  private static final double[] SLOPE = new double[TAIL.length];

  static {
    for (int i = 0; i < TAIL.length; i++) {
      double z = (double) i / KNOTS_PER_UNIT;
      TAIL[i] = Erf.erfc(z / ROOT_TWO) / 2;
      SLOPE[i] = -Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / KNOTS_PER_UNIT;
    }
  }

  private Gaussian() {}

  public static double cdf(double z) {
    return z < 0 ? tail(-z) : 1 - tail(z);
  }

  public static double quantile(double probability) {
    return ROOT_TWO * Erf.erfInv(2 * probability - 1);
  }

  private static double tail(double z) {
    if (z >= REACH) {
      return 0;
    }
    double position = z * KNOTS_PER_UNIT;
    int i = (int) position;
    double t = position - i;
    double rise = TAIL[i + 1] - TAIL[i];
    double square = 3 * rise - 2 * SLOPE[i] - SLOPE[i + 1];
    double cube = SLOPE[i] + SLOPE[i + 1] - 2 * rise;
    return TAIL[i] + t * (SLOPE[i] + t * (square + t * cube));
  }
}
