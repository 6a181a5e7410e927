package dev.sojourn.queueing.internal;

import java.util.Arrays;

/**
 * The stationary law of a small Markov chain, by Grassmann, Taksar and Heyman (1985). It never
 * subtracts, so it stays accurate when pods start slowly and the chain barely moves.
 */
public final class StateReduction {
  /** Stands in for a way down where there is none, which makes the lower states transient. */
  private static final double LEAK = 1e-100;

  private static final double NEGLIGIBLE = 1e-30;

  private StateReduction() {}

  /** Overwrites {@code matrix}. */
  public static double[] stationary(double[][] matrix) {
    int states = matrix.length;
    for (int last = states - 1; last > 0; last--) {
      eliminate(matrix, last);
    }
    double[] law = new double[states];
    law[0] = 1;
    for (int state = 1; state < states; state++) {
      for (int from = 0; from < state; from++) {
        law[state] += law[from] * matrix[from][state];
      }
      double total = 1 + law[state];
      for (int from = 0; from <= state; from++) {
        law[from] /= total;
      }
    }
    Arrays.setAll(law, state -> law[state] < NEGLIGIBLE ? 0 : law[state]);
    return law;
  }

  private static void eliminate(double[][] matrix, int last) {
    double[] exits = matrix[last];
    double down = 0;
    for (int to = 0; to < last; to++) {
      down += exits[to];
    }
    if (down < LEAK) {
      exits[last - 1] += LEAK;
      down += LEAK;
    }
    for (int from = 0; from < last; from++) {
      double[] row = matrix[from];
      if (row[last] > 0) {
        double visits = row[last] / down;
        row[last] = visits;
        for (int to = 0; to < last; to++) {
          row[to] += visits * exits[to];
        }
      }
    }
  }
}
