package dev.sojourn.autoscaler.forecast;

import java.util.Locale;

/** The time after which a peak may come again. */
public enum Period {
  HOUR(3600, 120, 24),
  DAY(86_400, 600, 24),
  WEEK(604_800, 600, 16);

  final int seconds;

  /** Seconds by which a peak may be early or late and still be the same. */
  final int tolerance;

  /** The most peaks of this period that a function keeps. */
  final int limit;

  Period(int seconds, int tolerance, int limit) {
    this.seconds = seconds;
    this.tolerance = tolerance;
    this.limit = limit;
  }

  /** Such as "hour". */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
