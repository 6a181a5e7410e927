package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.internal.Require;

/**
 * The cluster model: between evaluations each missing pod starts, and each surplus pod stops, after
 * an exponential time of its own. All in seconds.
 *
 * @param interval the time between evaluations. The chain takes successive observations as
 *     independent, so for noise that lasts, give the time that it lasts
 * @param podStart the mean time until an ordered pod is ready
 * @param podStop the mean time for which a surplus pod goes on serving, any scale-down hold
 *     included
 */
public record Provisioning(double interval, double podStart, double podStop) {
  /** As Mahmoudi and Khazaei found Knative. */
  public static final Provisioning KNATIVE = new Provisioning(2, 1, 0.5);

  public Provisioning {
    Require.positive("the evaluation interval", interval);
    Require.nonNegative("the pod start time", podStart);
    Require.nonNegative("the pod stop time", podStop);
  }
}
