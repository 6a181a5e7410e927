package dev.sojourn.reports;

/**
 * How many requests were present. Means are over the interval's time.
 *
 * @param meanInFlight at pods, streams included
 * @param meanStreams streams past their first byte and requests that wait for a slow caller, which
 *     hold a slot but are no work to be timed
 * @param peak the most in flight and waiting at one moment
 * @param inFlight at the interval's end, as is {@code waiting}
 * @param late those of {@code waiting} that can no longer be on time; 0 from a gateway of version 1
 */
public record Occupancy(
    double meanInFlight,
    double meanWaiting,
    double meanStreams,
    int peak,
    int inFlight,
    int waiting,
    int late) {
  public static final Occupancy NONE = new Occupancy(0, 0, 0, 0, 0, 0);

  /** With none of the waiting requests late. */
  public Occupancy(
      double meanInFlight,
      double meanWaiting,
      double meanStreams,
      int peak,
      int inFlight,
      int waiting) {
    this(meanInFlight, meanWaiting, meanStreams, peak, inFlight, waiting, 0);
  }

  /** Joins the next interval to this one, which is the given share of the two. */
  Occupancy followedBy(Occupancy next, double share) {
    return new Occupancy(
        share * meanInFlight + (1 - share) * next.meanInFlight,
        share * meanWaiting + (1 - share) * next.meanWaiting,
        share * meanStreams + (1 - share) * next.meanStreams,
        Math.max(peak, next.peak),
        next.inFlight,
        next.waiting,
        next.late);
  }

  Occupancy merge(Occupancy other) {
    return new Occupancy(
        meanInFlight + other.meanInFlight,
        meanWaiting + other.meanWaiting,
        meanStreams + other.meanStreams,
        peak + other.peak,
        inFlight + other.inFlight,
        waiting + other.waiting,
        late + other.late);
  }
}
