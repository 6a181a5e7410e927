package dev.sojourn.simulator.cluster;

import dev.sojourn.simulator.arrival.Arrivals;

/**
 * Everything about a run but its policy and its seed.
 *
 * @param initialPods the pods that are ready and idle at time 0
 * @param warmUp the seconds at the start that the totals leave out
 */
public record Scenario(
    Arrivals arrivals,
    PodModel pods,
    Limits limits,
    Objective objective,
    int initialPods,
    double warmUp) {
  /** Bounds on one run, which keep it to minutes of computing and to little memory. */
  private static final long MAX_REQUESTS = 2_000_000_000L;

  private static final long MAX_SECONDS = 100 * 86_400;
  private static final int MAX_REPLICAS = 100_000;

  private static final double FIRST_SECONDS = 60;
  private static final double INITIAL_UTILISATION = 0.7;

  public Scenario {
    if (arrivals.duration() > MAX_SECONDS || limits.timeout() > MAX_SECONDS) {
      throw new IllegalArgumentException("a run lasts at most " + MAX_SECONDS / 86_400 + " days");
    }
    if (arrivals.expectedTotal() > MAX_REQUESTS) {
      throw new IllegalArgumentException("a run has at most " + MAX_REQUESTS + " requests");
    }
    if (limits.maxReplicas() > MAX_REPLICAS) {
      throw new IllegalArgumentException("a run has at most " + MAX_REPLICAS + " pods");
    }
    if (initialPods != limits.clamp(initialPods)) {
      throw new IllegalArgumentException(
          "the initial pods must lie between the minimum and the maximum replicas");
    }
    if (!(warmUp >= 0 && warmUp < arrivals.duration())) {
      throw new IllegalArgumentException("the warm-up must be shorter than the run");
    }
  }

  /**
   * A function that is already running: it has the pods that its first minute keeps 70% busy, so
   * that no policy is judged on a jump from nothing which the traffic does not contain.
   */
  public static Scenario running(
      Arrivals arrivals, PodModel pods, Limits limits, Objective objective) {
    Scenario bare = new Scenario(arrivals, pods, limits, objective, limits.minReplicas(), 0);
    double rate = arrivals.meanRate(0, Math.min(FIRST_SECONDS, arrivals.duration()));
    return bare.withInitialPods(
        limits.clamp((int) Math.ceil(rate / bare.podThroughput() / INITIAL_UTILISATION)));
  }

  public Scenario withInitialPods(int count) {
    return new Scenario(arrivals, pods, limits, objective, count, warmUp);
  }

  public Scenario withLimits(Limits changed) {
    return new Scenario(arrivals, pods, changed, objective, changed.clamp(initialPods), warmUp);
  }

  public Scenario withWarmUp(double seconds) {
    return new Scenario(arrivals, pods, limits, objective, initialPods, seconds);
  }

  /** How many requests a pod serves at full speed together; 100 if nothing else bounds it. */
  public double podParallelism() {
    double slots = limits.concurrency() == 0 ? 100 : limits.concurrency();
    return Math.min(pods.cores(), slots);
  }

  /** The requests a second that a saturated pod serves, without batching. */
  public double podThroughput() {
    return podParallelism() / pods.serviceTime().mean();
  }

  /** The seconds that the totals cover. */
  double measuredSeconds() {
    return arrivals.duration() - warmUp;
  }
}
