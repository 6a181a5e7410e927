package dev.sojourn.cli.output;

import dev.sojourn.crds.Durations;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people: three significant digits, the same in every locale, and "-" for NaN. */
public final class Format {
  private Format() {}

  /** 0.0123, 4.57, 1235. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : "unbounded";
    }
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-4 || size >= 1e12)) {
      return String.format(Locale.ROOT, "%.2e", value).replaceFirst("\\.?0*e", "e");
    }
    if (size >= 1000) {
      return Long.toString(Math.round(value));
    }
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** 12.3ms, 1.5s, 1h30m. */
  public static String duration(double seconds) {
    return Double.isFinite(seconds) ? Durations.format(seconds) : number(seconds);
  }

  /** A ratio from 0 to 1 as 12.3%. What falls short of 1 never shows as 100%. */
  public static String percent(double ratio) {
    if (ratio > 0.999 && ratio < 1 - 1e-9) {
      BigDecimal shortfall = BigDecimal.valueOf(100 - 100 * ratio).round(new MathContext(1));
      return BigDecimal.valueOf(100).subtract(shortfall).toPlainString() + "%";
    }
    return Double.isFinite(ratio) ? number(100 * ratio) + "%" : number(ratio);
  }
}
