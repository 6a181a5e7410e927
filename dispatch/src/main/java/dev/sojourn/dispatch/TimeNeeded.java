package dev.sojourn.dispatch;

/**
 * How long a pod usually needs at most: a smoothed mean plus two mean deviations, after TCP's
 * estimate of a round trip (RFC 6298).
 */
final class TimeNeeded {
  private static final double GAIN = 0.125;

  private double mean;
  private double deviation;

  void answeredAfter(double seconds) {
    deviation += GAIN * (Math.abs(seconds - mean) - deviation);
    mean += GAIN * (seconds - mean);
  }

  /**
   * It needed more, by how much is unknown. Without this, nothing is learned while all time out.
   */
  void timedOutAfter(double seconds) {
    answeredAfter(Math.max(2 * seconds, mean));
  }

  void forget() {
    mean = 0;
    deviation = 0;
  }

  double seconds() {
    return mean + 2 * deviation;
  }
}
