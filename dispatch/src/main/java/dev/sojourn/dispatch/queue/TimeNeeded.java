package dev.sojourn.dispatch.queue;

/**
 * How long a pod usually needs at most: a smoothed mean plus two mean deviations, after TCP's
 * estimate of a round trip (RFC 6298).
 */
public final class TimeNeeded {
  private static final double GAIN = 0.125;

  private double mean;
  private double deviation;

  public void answeredAfter(double seconds) {
    deviation += GAIN * (Math.abs(seconds - mean) - deviation);
    mean += GAIN * (seconds - mean);
  }

  /**
   * It needed more, by how much is unknown. Without this, nothing is learned while all time out.
   */
  public void timedOutAfter(double seconds) {
    answeredAfter(Math.max(2 * seconds, mean));
  }

  public void forget() {
    mean = 0;
    deviation = 0;
  }

  public double seconds() {
    return mean + 2 * deviation;
  }
}
