package dev.sojourn.autoscaler;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether callers have been getting what the SLO promises, over the last minute that had requests.
 *
 * @param requests those that the SLO judged; with none, nothing is known
 * @param missRatio the share that was late, refused, shed or failed
 * @param errorRatio the share that got an error from a pod or from the gateway
 * @param cause why the SLO is missed; null if every class meets its objective
 * @param message the figures, and the cause in words
 * @param classes empty unless the function has request classes; then the default class comes last
 */
public record Compliance(
    long requests,
    double missRatio,
    double errorRatio,
    @Nullable Cause cause,
    String message,
    List<ClassCompliance> classes) {

  public static final Compliance UNKNOWN =
      new Compliance(0, 0, 0, null, "No request has been judged yet.", List.of());

  /** What most of the misses are due to. */
  public enum Cause {
    /** Pods answer with errors. */
    ERRORS,
    /** Pods hang, or some fail or are far slower than the others. */
    UNHEALTHY_PODS,
    /** More pods have added no throughput. */
    BOTTLENECK,
    /** Requests are too slow even with a pod each. */
    SLOW_FUNCTION,
    /** Requests found no pod, and waited for one to start. */
    COLD_STARTS,
    /** The load needs more pods than maxReplicas allows. */
    MAX_REPLICAS,
    /** Pods that were ordered were not ready yet. */
    PODS_STARTING,
    /** The load was more than the pods that had been ordered could serve in time. */
    TOO_FEW_PODS
  }

  /**
   * One request class. Times are in seconds.
   *
   * @param latency at the class's own quantile; null if none of its requests has ended lately
   * @param serviceTime its learned cost: the mean for a request that has a pod to itself
   */
  public record ClassCompliance(
      String name,
      double requestRate,
      double missRatio,
      double errorRatio,
      boolean met,
      @Nullable Double latency,
      @Nullable Double serviceTime) {}

  public Compliance {
    classes = List.copyOf(classes);
  }

  public boolean met() {
    return cause == null;
  }
}
