package dev.sojourn.autoscaler.forecast;

/**
 * The highest rate of about the last hour and a half.
 *
 * <p>One early surge is no sign of more to come, so a young function forgets its peak sooner. It
 * stops doing so once a forgotten peak has come back.
 */
final class PeakRate {
  /** Seconds. */
  private static final double MEMORY = 5000;

  private static final double LEAST_STARTS = 4;

  /** A peak counts as forgotten, and as back, at this factor. */
  private static final double FAR = 2;

  private final double youth;
  private double age;
  private double lasting;
  private double young;
  private boolean forgotten;
  private boolean recurs;

  /** See {@link Tuning#youth}. */
  PeakRate(double youth) {
    this.youth = youth;
  }

  /** Takes a second's rate, and gives the peak. */
  double add(double rate, double podStart) {
    age++;
    double memory = Math.min(MEMORY, Math.max(age * age / youth, LEAST_STARTS * podStart));
    lasting = Math.max(rate, lasting * Math.exp(-1 / MEMORY));
    young = Math.max(rate, young * Math.exp(-1 / memory));
    forgotten |= FAR * young < lasting;
    recurs |= forgotten && FAR * young > 1.5 * lasting;
    return rate();
  }

  double rate() {
    return recurs ? lasting : young;
  }
}
