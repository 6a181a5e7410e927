package dev.sojourn.simulator.cluster;

import dev.sojourn.simulator.arrival.Arrivals;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Everything about a run but its policy and its seed.
 *
 * @param arrivals of the ordinary requests, whose work the pod model gives; they set the run's
 *     length
 * @param initialPods the pods that are ready and idle at time 0
 * @param warmUp the seconds at the start that the totals leave out
 * @param otherKinds the requests that come beside the ordinary ones
 */
public record Scenario(
    Arrivals arrivals,
    PodModel pods,
    Limits limits,
    Objective objective,
    int initialPods,
    double warmUp,
    List<RequestKind> otherKinds) {
  /** Bounds on one run, which keep it to minutes of computing and to little memory. */
  private static final long MAX_REQUESTS = 2_000_000_000L;

  private static final long MAX_SECONDS = 100 * 86_400;
  private static final int MAX_REPLICAS = 100_000;

  private static final double FIRST_SECONDS = 60;
  private static final double INITIAL_UTILISATION = 0.7;

  public Scenario {
    otherKinds = List.copyOf(otherKinds);
    if (arrivals.duration() > MAX_SECONDS || limits.timeout() > MAX_SECONDS) {
      throw new IllegalArgumentException("a run lasts at most " + MAX_SECONDS / 86_400 + " days");
    }
    double requests = arrivals.expectedTotal();
    for (RequestKind kind : otherKinds) {
      requests += kind.arrivals().expectedTotal();
      if (kind.arrivals().duration() > arrivals.duration()) {
        throw new IllegalArgumentException("no kind of request may outlast the ordinary ones");
      }
    }
    classObjectives(otherKinds);
    if (requests > MAX_REQUESTS) {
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

  /** One with only ordinary requests. */
  public Scenario(
      Arrivals arrivals,
      PodModel pods,
      Limits limits,
      Objective objective,
      int initialPods,
      double warmUp) {
    this(arrivals, pods, limits, objective, initialPods, warmUp, List.of());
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
    return new Scenario(arrivals, pods, limits, objective, count, warmUp, otherKinds);
  }

  public Scenario withLimits(Limits changed) {
    return new Scenario(
        arrivals, pods, changed, objective, changed.clamp(initialPods), warmUp, otherKinds);
  }

  public Scenario withWarmUp(double seconds) {
    return new Scenario(arrivals, pods, limits, objective, initialPods, seconds, otherKinds);
  }

  public Scenario withOtherKinds(RequestKind... kinds) {
    return new Scenario(arrivals, pods, limits, objective, initialPods, warmUp, List.of(kinds));
  }

  /** The ordinary requests, and then the other kinds. */
  public List<RequestKind> kinds() {
    List<RequestKind> kinds = new ArrayList<>();
    kinds.add(
        new RequestKind(
            RequestKind.DEFAULT_CLASS, null, arrivals, pods.serviceTime(), pods.response(), 0));
    kinds.addAll(otherKinds);
    return kinds;
  }

  /** The SLO of each class but the default one, by its name. */
  public Map<String, Objective> classObjectives() {
    return classObjectives(otherKinds);
  }

  private static Map<String, Objective> classObjectives(List<RequestKind> kinds) {
    Map<String, Objective> byName = new LinkedHashMap<>();
    for (RequestKind kind : kinds) {
      Objective own = kind.objective();
      if (own != null && !own.equals(byName.computeIfAbsent(kind.requestClass(), name -> own))) {
        throw new IllegalArgumentException("class " + kind.requestClass() + " has two SLOs");
      }
    }
    return byName;
  }

  Objective objectiveOf(RequestKind kind) {
    Objective own = kind.objective();
    return own == null ? objective : own;
  }

  /** The expected number of requests of all kinds from {@code time} on. */
  double expectedAfter(double time) {
    return kinds().stream()
        .map(RequestKind::arrivals)
        .mapToDouble(each -> each.expectedTotal() - each.expectedBefore(time))
        .sum();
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
