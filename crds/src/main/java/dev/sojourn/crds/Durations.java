package dev.sojourn.crds;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as Kubernetes writes them: {@code 300ms}, {@code 1.5s}, {@code 1h30m}. */
public final class Durations {
  /** The syntax, in a form that Java and the API server's rules read alike. */
  static final String SYNTAX = "^([0-9]{1,9}([.][0-9]{1,9})?(ns|us|ms|s|m|h))+$";

  static final int MAX_LENGTH = 32;

  private static final Pattern WHOLE = Pattern.compile(SYNTAX);
  private static final Pattern PART = Pattern.compile("([0-9.]+)([a-z]+)");
  private static final Map<String, BigDecimal> UNIT_SECONDS =
      Map.of(
          "ns",
          new BigDecimal("1e-9"),
          "us",
          new BigDecimal("1e-6"),
          "ms",
          new BigDecimal("1e-3"),
          "s",
          BigDecimal.ONE,
          "m",
          BigDecimal.valueOf(60),
          "h",
          BigDecimal.valueOf(3600));

  private Durations() {}

  /** Whether {@link #seconds} accepts the text. */
  public static boolean isValid(String text) {
    return text.length() <= MAX_LENGTH && WHOLE.matcher(text).matches();
  }

  /**
   * Parses a duration.
   *
   * @throws IllegalArgumentException with a message for the user, if it is not one
   */
  public static double seconds(String text) {
    if (!isValid(text)) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a duration; write a number and a unit, as in 300ms, 1.5s or 10m");
    }
    BigDecimal total = BigDecimal.ZERO;
    Matcher part = PART.matcher(text);
    while (part.find()) {
      total = total.add(new BigDecimal(part.group(1)).multiply(UNIT_SECONDS.get(part.group(2))));
    }
    return total.doubleValue();
  }

  /** Writes a finite time for people, to three digits or whole seconds; it parses again. */
  public static String format(double seconds) {
    if (seconds < 59.95) {
      BigDecimal rounded =
          BigDecimal.valueOf(Math.round(seconds * 1e9), 9).round(new MathContext(3));
      return rounded.signum() > 0 && rounded.compareTo(BigDecimal.ONE) < 0
          ? rounded.movePointRight(3).stripTrailingZeros().toPlainString() + "ms"
          : rounded.stripTrailingZeros().toPlainString() + "s";
    }
    long whole = Math.round(seconds);
    return part(whole / 3600, "h") + part(whole / 60 % 60, "m") + part(whole % 60, "s");
  }

  private static String part(long count, String unit) {
    return count == 0 ? "" : count + unit;
  }
}
