package dev.sojourn.dispatch;

import java.util.EnumMap;
import java.util.Map;

/**
 * How requests ended in an interval, as their callers saw it.
 *
 * @param latency from arrival to the end of the answer, for each request that a pod answered
 * @param sloSamples requests that the SLO judges: all but streams, those over a rate limit, and
 *     those that failed or were abandoned while there was still time
 * @param sloMisses of the samples, those that were late or refused
 * @param coldMisses of the misses, those that had arrived {@linkplain Arrivals#cold cold}
 * @param failed requests whose pod broke off
 */
public record Outcomes(
    Histogram latency,
    long sloSamples,
    long sloMisses,
    long coldMisses,
    long abandoned,
    long failed,
    Map<Refusal, Long> refused) {
  public static final Outcomes NONE = new Outcomes(Histogram.EMPTY, 0, 0, 0, 0, 0, Map.of());

  public Outcomes {
    refused = Map.copyOf(refused);
  }

  Outcomes merge(Outcomes other) {
    Map<Refusal, Long> allRefused = new EnumMap<>(Refusal.class);
    allRefused.putAll(refused);
    other.refused.forEach((cause, count) -> allRefused.merge(cause, count, Long::sum));
    return new Outcomes(
        latency.merge(other.latency),
        sloSamples + other.sloSamples,
        sloMisses + other.sloMisses,
        coldMisses + other.coldMisses,
        abandoned + other.abandoned,
        failed + other.failed,
        allRefused);
  }
}
