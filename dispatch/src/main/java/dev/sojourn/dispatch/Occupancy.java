package dev.sojourn.dispatch;

/**
 * How many requests were present. Means are over the interval's time.
 *
 * @param meanInFlight at pods, streams included
 * @param meanStreams long-lived streams, which hold a slot but are no work to be timed
 * @param peak the most in flight and waiting at one moment
 * @param inFlight at the interval's end, as is {@code waiting}
 */
public record Occupancy(
    double meanInFlight,
    double meanWaiting,
    double meanStreams,
    int peak,
    int inFlight,
    int waiting) {
  public static final Occupancy NONE = new Occupancy(0, 0, 0, 0, 0, 0);

  Occupancy merge(Occupancy other) {
    return new Occupancy(
        meanInFlight + other.meanInFlight,
        meanWaiting + other.meanWaiting,
        meanStreams + other.meanStreams,
        peak + other.peak,
        inFlight + other.inFlight,
        waiting + other.waiting);
  }
}
