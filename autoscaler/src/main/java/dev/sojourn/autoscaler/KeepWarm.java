package dev.sojourn.autoscaler;

import org.jspecify.annotations.Nullable;

/**
 * How long an idle pod is kept, and the share of requests that then find none.
 *
 * @param seconds the user's, or else the least that keeps cold starts within the error budget
 * @param predictedColdStarts had this time always been in force; null before any request
 * @param observedColdStarts null before any request
 */
public record KeepWarm(
    double seconds, @Nullable Double predictedColdStarts, @Nullable Double observedColdStarts) {}
