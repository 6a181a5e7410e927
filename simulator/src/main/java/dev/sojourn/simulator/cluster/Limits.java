package dev.sojourn.simulator.cluster;

/**
 * What a function's owner fixes, whichever platform runs it.
 *
 * @param concurrency the most requests that a pod may hold, or 0 for no limit
 * @param timeout seconds after which a request has failed
 */
public record Limits(int minReplicas, int maxReplicas, int concurrency, double timeout) {
  public Limits {
    if (minReplicas < 0 || maxReplicas < Math.max(1, minReplicas)) {
      throw new IllegalArgumentException("replicas need 0 <= minimum <= maximum and maximum >= 1");
    }
    if (concurrency < 0 || !(timeout > 0)) {
      throw new IllegalArgumentException("concurrency must be 0 or more, and the timeout positive");
    }
  }

  public Limits withConcurrency(int limit) {
    return new Limits(minReplicas, maxReplicas, limit, timeout);
  }

  public int clamp(int replicas) {
    return Math.max(minReplicas, Math.min(maxReplicas, replicas));
  }
}
