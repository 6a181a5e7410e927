package dev.sojourn.queueing.cpubudget;

import java.util.Arrays;

/** Arithmetic on probability masses over 0, 1, 2 and so on. */
final class Masses {
  private static final double NEGLIGIBLE = 1e-12;

  private Masses() {}

  /** The law of a sum. Zeros in {@code sparse} cost nothing. */
  static double[] convolve(double[] dense, double[] sparse) {
    return convolve(dense, sparse, dense.length + sparse.length - 1);
  }

  /** As {@link #convolve(double[], double[])}, but only the first {@code length} masses. */
  static double[] convolve(double[] dense, double[] sparse, int length) {
    double[] sum = new double[length];
    // The compiler vectorises a loop only when both arrays share one index, hence the copy.
    double[] shifted = new double[length];
    for (int shift = 0; shift < Math.min(length, sparse.length); shift++) {
      double factor = sparse[shift];
      if (factor != 0) {
        int end = Math.min(length, shift + dense.length);
        System.arraycopy(dense, 0, shifted, shift, end - shift);
        for (int i = shift; i < end; i++) {
          sum[i] += factor * shifted[i];
        }
      }
    }
    return trim(sum);
  }

  /** Adds {@code factor} times {@code term}, moved up by {@code shift}, as far as it fits. */
  static void add(double[] sum, int shift, double factor, double[] term) {
    int end = Math.min(term.length, sum.length - shift);
    for (int i = Math.max(0, -shift); i < end; i++) {
      sum[i + shift] += factor * term[i];
    }
  }

  /** The backlog after one slot of service. */
  static double[] serve(double[] backlog) {
    if (backlog.length == 1) {
      return backlog;
    }
    double[] served = Arrays.copyOfRange(backlog, 1, backlog.length);
    served[0] += backlog[0];
    return served;
  }

  static double at(double[] masses, int index) {
    return index >= 0 && index < masses.length ? masses[index] : 0;
  }

  static double[] trim(double[] masses) {
    int length = masses.length;
    while (length > 1 && Math.abs(masses[length - 1]) < NEGLIGIBLE) {
      length--;
    }
    return length == masses.length ? masses : Arrays.copyOf(masses, length);
  }
}
