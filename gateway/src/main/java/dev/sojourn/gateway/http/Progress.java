package dev.sojourn.gateway.http;

/** Judges by the clock whether an exchange has stalled, and whether it has become a stream. */
final class Progress {
  /** A body that is still going this long after its head is a stream. */
  private static final double STREAM_AFTER_SECONDS = 1;

  private final double patience;
  private double deadline;
  private double streamsAt = Double.POSITIVE_INFINITY;

  /** See {@link Exchange#forward} for both. */
  Progress(double deadline, double patience) {
    this.deadline = deadline;
    this.patience = patience;
  }

  void bodyBegins(double now) {
    streamsAt = now + Math.min(STREAM_AFTER_SECONDS, patience / 2);
  }

  void moved(double now) {
    deadline = Math.max(deadline, now + patience);
  }

  boolean hasStalled(double now) {
    return now > deadline;
  }

  boolean hasLastedLikeAStream(double now) {
    return now > streamsAt;
  }
}
