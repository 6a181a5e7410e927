package dev.sojourn.autoscaler.forecast;

/**
 * A rise that may recur, with its record as a prediction.
 *
 * @param due when it should next begin, in seconds since 1970
 * @param jitter seconds by which it has lately been early or late
 * @param excess the requests a second that it adds to the load before it
 * @param seconds for which it lasts, as far as its opening shows
 * @param evidence the logarithm of the odds by which its record favours a pattern over chance
 * @param came the times that it came when due, since it was first seen
 * @param tried the times that it was due
 */
public record Peak(
    Period period,
    double due,
    double jitter,
    double excess,
    double seconds,
    double evidence,
    int came,
    int tried) {
  /*
   * Each peak runs a sequential probability ratio test (Wald, 1945). If it is a pattern, it comes
   * nine times in ten, and near its time. If it is chance, rises of its size come at any time, as
   * often as they have been seen to. So a punctual peak of a calm function is trusted after one or
   * two returns, and one among many bursts only after a long record. By Wald's bound, chance earns
   * trust with a probability below exp(-TRUSTED), which is 1 in 665.
   */
  private static final double TRUSTED = 6.5;

  private static final double RELIABILITY = 0.9;

  /** The cap lets a trusted peak stay away twice, as over a weekend, but not three times. */
  static final double MOST_EVIDENCE = 12;

  /** Seconds. A pattern's error in time is taken to be Cauchy with this scale. */
  private static final double PUNCTUALITY = 20;

  /** Rises are comparable when one adds at least this share of the other's requests. */
  private static final double COMPARABLE = 1 / 3.0;

  private static final double JITTER_KEPT = 0.8;

  /** The weight of the latest return in the peak's time and size. */
  private static final double GAIN = 0.4;

  static Peak firstSeen(Period period, Rise rise) {
    return new Peak(
        period, rise.time() + period.seconds, 0, rise.excess(), rise.seconds(), 0, 0, 0);
  }

  boolean trusted() {
    return evidence >= TRUSTED;
  }

  /** The requests that its opening adds. */
  public double size() {
    return excess * seconds;
  }

  boolean dueAround(double time) {
    return Math.abs(time - due) <= period.tolerance;
  }

  boolean fulfilledBy(Rise rise) {
    return dueAround(rise.time()) && rise.size() >= COMPARABLE * size();
  }

  boolean couldPassFor(Peak other) {
    return size() >= COMPARABLE * other.size();
  }

  /** After a return. {@code chance} is the rate of comparable rises at any time, each second. */
  Peak cameAs(Rise rise, double chance) {
    double error = rise.time() - due;
    double density = PUNCTUALITY / (Math.PI * (PUNCTUALITY * PUNCTUALITY + error * error));
    return new Peak(
        period,
        due + GAIN * error + period.seconds,
        Math.max(Math.abs(error), JITTER_KEPT * jitter),
        excess + GAIN * (rise.excess() - excess),
        seconds + GAIN * (rise.seconds() - seconds),
        Math.min(MOST_EVIDENCE, evidence + Math.log(RELIABILITY * density / chance)),
        came + 1,
        tried + 1);
  }

  Peak stayedAway() {
    double less = evidence + Math.log(1 - RELIABILITY);
    return new Peak(period, due + period.seconds, jitter, excess, seconds, less, came, tried + 1);
  }

  /** The same peak, due at its first time from {@code time} on. */
  Peak dueFrom(double time) {
    double next = due + period.seconds * Math.ceil((time - due) / period.seconds);
    return new Peak(period, next, jitter, excess, seconds, evidence, came, tried);
  }

  Peak rescaled(double factor) {
    return new Peak(period, due, jitter, factor * excess, seconds, evidence, came, tried);
  }
}
