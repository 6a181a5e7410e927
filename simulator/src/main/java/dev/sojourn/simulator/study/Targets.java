package dev.sojourn.simulator.study;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The targets that a search tries, numbered from the highest, which is the cheapest.
 *
 * @param ratio between one target and the next
 */
record Targets(double highest, double ratio) {
  static final double COARSE = 1.07;
  static final double FINE = Math.sqrt(COARSE);

  /** Knative takes no lower target, and the HPA no utilisation below 1%. */
  private static final double LOWEST = 0.01;

  /** Few enough digits that a user can repeat a run from what is printed. */
  private static final MathContext DIGITS = new MathContext(3);

  double at(int index) {
    return BigDecimal.valueOf(highest / Math.pow(ratio, index)).round(DIGITS).doubleValue();
  }

  int nearest(double target) {
    return (int) Math.round(Math.log(highest / target) / Math.log(ratio));
  }

  int last() {
    return Math.max(0, (int) (Math.log(highest / LOWEST) / Math.log(ratio)));
  }
}
