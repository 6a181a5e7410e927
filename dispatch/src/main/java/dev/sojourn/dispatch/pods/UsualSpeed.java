package dev.sojourn.dispatch.pods;

/** How long the last fifty or so requests of one class took on warm, healthy pods. */
public final class UsualSpeed {
  private static final int MEMORY = 50;

  private int count;
  private double seconds;
  private double deviation;
  private double share;

  /** Takes a request's time at its pod, and its share of the pod over that time. */
  public void add(double moreSeconds, double moreShare) {
    count = Math.min(MEMORY, count + 1);
    seconds += (moreSeconds - seconds) / count;
    deviation += (Math.abs(moreSeconds - seconds) - deviation) / count;
    share += (moreShare - share) / count;
  }

  public boolean isKnown() {
    return count > 0;
  }

  public double share() {
    return share;
  }

  /** The mean and two mean deviations, which is enough for about 19 requests in 20. */
  public double atMost() {
    return seconds() + 2 * deviation;
  }

  /** Infinite until a request has been served. */
  public double seconds() {
    return count == 0 ? Double.POSITIVE_INFINITY : seconds;
  }

  /**
   * How many times slower than usual a request was. A crowd lengthens the time of requests that
   * share a core, and its absence the share of those that only wait, so the lesser ratio counts.
   */
  public double slowdown(double itsSeconds, double itsShare) {
    return share > 0 ? Math.min(itsSeconds / seconds, itsShare / share) : 1;
  }
}
