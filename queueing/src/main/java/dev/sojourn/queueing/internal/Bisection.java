package dev.sojourn.queueing.internal;

import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;

/**
 * Finds where a condition that turns from false to true does so. It is taken to hold at the top.
 */
public final class Bisection {
  private Bisection() {}

  public static int leastInteger(int from, int to, IntPredicate holds) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = low + (high - low) / 2;
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** As {@link #leastInteger}, in fewer tests when the guess is close. */
  public static int leastIntegerNear(int guess, int from, int to, IntPredicate holds) {
    int low = from;
    int high = to;
    int probe = guess;
    for (int step = 1; probe >= low && probe <= high && low < high; step *= 2) {
      if (holds.test(probe)) {
        high = probe;
        probe -= step;
      } else {
        low = probe + 1;
        probe += step;
      }
    }
    return leastInteger(Math.min(low, high), high, holds);
  }

  /** Good to the relative {@code precision}, for bounds of 0 or more. */
  public static double least(double from, double to, double precision, DoublePredicate holds) {
    double low = from;
    double high = to;
    for (int step = 0; step < 200 && high - low > precision * high; step++) {
      double middle = (low + high) / 2;
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
