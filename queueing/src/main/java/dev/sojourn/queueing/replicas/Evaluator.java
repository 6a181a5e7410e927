package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.internal.Require;

/**
 * The evaluator model: it orders {@code ceil(observed total / target)} pods, within its limits.
 *
 * @param target the metric wanted for each pod, after any utilisation factor
 * @param maxScaleDownRate an order is at least the ready pods over this: 2 in Knative, infinite for
 *     no limit
 */
public record Evaluator(double target, int minReplicas, int maxReplicas, double maxScaleDownRate) {
  public static final int REPLICA_LIMIT = 1_000_000;

  public Evaluator {
    Require.positive("the target", target);
    Require.within("the maximum of replicas", maxReplicas, 1, REPLICA_LIMIT);
    Require.within("the minimum of replicas", minReplicas, 1, maxReplicas);
    Require.that(maxScaleDownRate > 1, "the scale-down rate must be above 1");
  }

  /** An evaluator that may scale down any distance at once. */
  public Evaluator(double target, int minReplicas, int maxReplicas) {
    this(target, minReplicas, maxReplicas, Double.POSITIVE_INFINITY);
  }
}
