package dev.sojourn.operator.pool;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for a status. Rounding keeps them readable, and keeps noise from causing writes. */
public final class Figures {
  private Figures() {}

  /** To three digits; what is too small to matter is 0. */
  public static double rounded(double value) {
    return value < 1e-12 ? 0 : BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue();
  }

  static String text(double value) {
    return BigDecimal.valueOf(rounded(value)).stripTrailingZeros().toPlainString();
  }
}
