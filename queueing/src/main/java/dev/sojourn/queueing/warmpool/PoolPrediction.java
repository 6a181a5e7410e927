package dev.sojourn.queueing.warmpool;

/**
 * What a {@link WarmPool} does. The probabilities are shares of all requests.
 *
 * @param meanInstances warm instances, busy or idle
 * @param meanRunning instances that hold a request, those still starting included
 * @param utilization the busy share of the warm instances
 * @param meanResponseTime in seconds, of the requests that are served
 */
public record PoolPrediction(
    double coldStartProbability,
    double rejectionProbability,
    double meanInstances,
    double meanRunning,
    double meanIdle,
    double utilization,
    double meanResponseTime) {}
