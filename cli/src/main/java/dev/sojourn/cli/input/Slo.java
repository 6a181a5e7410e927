package dev.sojourn.cli.input;

import java.math.BigDecimal;

/**
 * A latency goal, written {@code 300ms@95}. Without a percentile it is for the 95th.
 *
 * @param latency in seconds
 * @param percentile above 0 and below 100
 */
public record Slo(double latency, double percentile) {
  static Slo parse(String text) {
    String[] parts = text.split("@", 2);
    double percentile =
        parts.length == 1 ? 95 : Converters.number(parts[1].replaceAll("^[pP]|%$", ""));
    if (percentile < 1 || percentile >= 100) {
      throw new BadInputException(
          "the percentile of '" + text + "' must be from 1 to below 100, as in 300ms@95");
    }
    double latency = Seconds.parse(parts[0]);
    if (latency <= 0) {
      throw new BadInputException("the latency of '" + text + "' must be above zero");
    }
    return new Slo(latency, percentile);
  }

  /** The percentile as a ratio: 0.95. */
  public double quantile() {
    return BigDecimal.valueOf(percentile).movePointLeft(2).doubleValue();
  }
}
