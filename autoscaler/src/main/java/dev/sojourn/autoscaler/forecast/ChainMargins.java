package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Conditions;
import java.util.HashMap;
import java.util.Map;

/**
 * Step 4, solve: for each size of forecast error, the cheapest target at which the cluster chain
 * holds the SLO. It is solved at loads that double, when first needed, and interpolated between.
 */
public final class ChainMargins implements Margins {
  /** For each rung, the standard deviation of the logarithm of the forecast's error. */
  private static final double[] ERRORS = {
    0, 0, 0, 0.06, 0.11, 0.17, 0.25, 0.35, 0.47, 0.62, 0.8, 1
  };

  /** The boldest rungs spend more than the error budget, for when there is some saved. */
  private static final double[] BUDGETS = {5, 2.2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

  private static final int LEAST_DOUBLING = -4;

  /** Beyond 64 busy pods pooling gains nothing more, so the margin stays the same share. */
  private static final int MOST_DOUBLING = 6;

  /**
   * A chain whose orders spread over more pods than this is slow to solve, and there whole pods no
   * longer matter: the count is a straight line through those of the two loads below.
   */
  private static final double WIDEST_SPREAD = 6;

  private static final double WIDEST_MARGIN = 8;
  private static final double PRECISION = 1.01;

  private final Conditions conditions;
  private final Map<Integer, double[]> solved = new HashMap<>();

  public ChainMargins(Conditions conditions) {
    this.conditions = conditions;
  }

  /** The forecast error that a rung, or a blend of rungs, allows for. */
  public static double error(double rung) {
    int below = Math.min(RUNGS - 2, (int) rung);
    return ERRORS[below] + (rung - below) * (ERRORS[below + 1] - ERRORS[below]);
  }

  @Override
  public void pods(double load, double[] pods) {
    int doubling = Math.getExponent(load);
    if (doubling < LEAST_DOUBLING || doubling >= MOST_DOUBLING) {
      int edge = doubling < LEAST_DOUBLING ? LEAST_DOUBLING : MOST_DOUBLING;
      double[] row = row(edge);
      for (int rung = 0; rung < RUNGS; rung++) {
        pods[rung] = row[rung] * Math.scalb(load, -edge);
      }
      return;
    }
    double[] below = row(doubling);
    double[] above = row(doubling + 1);
    double share = Math.scalb(load, -doubling) - 1;
    for (int rung = 0; rung < RUNGS; rung++) {
      pods[rung] = below[rung] + share * (above[rung] - below[rung]);
    }
  }

  private double[] row(int doubling) {
    double[] row = solved.get(doubling);
    if (row == null) {
      row = solve(doubling);
      solved.put(doubling, row);
    }
    return row;
  }

  private double[] solve(int doubling) {
    double load = Math.scalb(1.0, doubling);
    ClusterOutlook outlook = new ClusterOutlook(conditions, load);
    double unavoidable = outlook.unavoidableMisses();
    double[] row = new double[RUNGS];
    double least = load;
    for (int rung = 0; rung < RUNGS; rung++) {
      double allowed = unavoidable + BUDGETS[rung] * (conditions.errorBudget() - unavoidable);
      boolean wide = doubling > 1 && ERRORS[rung] * least > WIDEST_SPREAD;
      row[rung] =
          wide
              ? Math.max(least, 3 * row(doubling - 1)[rung] - 2 * row(doubling - 2)[rung])
              : cheapest(outlook, ERRORS[rung], allowed, least, WIDEST_MARGIN * (load + 1));
      least = row[rung];
    }
    return row;
  }

  private static double cheapest(
      ClusterOutlook outlook, double error, double allowed, double least, double most) {
    // Wide chains cost the most to solve, so the search climbs from below.
    double low;
    double high = least;
    do {
      low = high;
      high = Math.min(most, 1.3 * high);
    } while (high < most && outlook.missRatio(high, error) > allowed);
    while (high > low * PRECISION) {
      double middle = Math.sqrt(low * high);
      if (outlook.missRatio(middle, error) > allowed) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
