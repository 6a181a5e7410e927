package dev.sojourn.reports;

/**
 * The batches that pods answered in an interval, as the sums that fit a batch's time {@code t} to
 * its size {@code b} in requests.
 *
 * @param requests the sum of b
 * @param requestsSquared the sum of b²
 * @param seconds the sum of t
 * @param requestSeconds the sum of b × t
 * @param rows the rows in those requests
 * @param sizeLimit the rows that the optimiser now allows a batch; 0 without batching
 */
public record BatchLoad(
    long batches,
    long requests,
    long requestsSquared,
    double seconds,
    double requestSeconds,
    long rows,
    int sizeLimit) {
  public static final BatchLoad NONE = new BatchLoad(0, 0, 0, 0, 0, 0, 0);

  /** The part of the SLO's latency that batching aims for, as in the thesis's experiments. */
  public static final double LATENCY_AIM = 0.8;

  public BatchLoad merge(BatchLoad other) {
    return new BatchLoad(
        batches + other.batches,
        requests + other.requests,
        requestsSquared + other.requestsSquared,
        seconds + other.seconds,
        requestSeconds + other.requestSeconds,
        rows + other.rows,
        Math.max(sizeLimit, other.sizeLimit));
  }
}
