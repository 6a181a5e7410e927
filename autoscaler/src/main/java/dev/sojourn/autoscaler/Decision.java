package dev.sojourn.autoscaler;

import org.jspecify.annotations.Nullable;

/**
 * How many pods to run, and why. Latencies are in seconds, at the SLO's quantile.
 *
 * @param reason one sentence for the user
 * @param rate requests a second, lately
 * @param concurrencyLimit for the dispatcher: the user's limit, or else the learned one
 * @param streamSlots further slots of a pod, for streams and slow callers only
 * @param observedLatency null if no request has ended lately
 * @param prediction null unless the model decided
 * @param sloAttainable false if requests are too slow even with a pod each
 * @param leastLatency what a pod for each request would give; null until it is learned
 * @param replace a pod that has stayed bad, to be replaced now. It is named in one decision only
 */
public record Decision(
    int replicas,
    String reason,
    double rate,
    int concurrencyLimit,
    int streamSlots,
    @Nullable Double observedLatency,
    @Nullable Prediction prediction,
    boolean sloAttainable,
    @Nullable Double leastLatency,
    KeepWarm keepWarm,
    Compliance compliance,
    @Nullable String replace) {}
