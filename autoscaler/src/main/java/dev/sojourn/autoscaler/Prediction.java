package dev.sojourn.autoscaler;

/**
 * What the cluster chain expects at the forecast load.
 *
 * @param latency seconds, at the SLO's quantile
 * @param missRatio the share of requests that miss the SLO
 * @param meanReplicas ready pods, on average
 * @param target requests a second for each pod
 */
public record Prediction(double latency, double missRatio, double meanReplicas, double target) {}
