package dev.sojourn.autoscaler;

/**
 * How the requests in one pod slow each other. One busy core has a parallelism of 1; a function
 * that only waits has a parallelism without end; contention, as in Amdahl's law, lies between.
 */
public record Sharing(double parallelism, double contention) {
  public static final Sharing ONE_AT_A_TIME = new Sharing(1, 0);

  /** How many times longer a request takes in a pod that holds this many. */
  public double slowdown(double concurrency) {
    return Math.max(1 + contention * Math.max(0, concurrency - 1), concurrency / parallelism);
  }

  /** The pod's throughput, relative to that with one request. */
  public double speedup(double concurrency) {
    return concurrency / slowdown(concurrency);
  }

  /** The highest concurrency, from 1 to {@code limit}, that keeps within a slowdown. */
  public int mostWithin(double slowdown, int limit) {
    double byContention = contention > 0 ? 1 + (slowdown - 1) / contention : limit;
    return (int) Math.max(1, Math.min(limit, Math.min(byContention, slowdown * parallelism)));
  }
}
