package dev.sojourn.reports;

import java.util.EnumMap;
import java.util.Map;

/**
 * How requests ended in an interval, as their callers saw it. A request that is open past its
 * objective is a miss in the interval in which that is noticed, and is not judged again.
 *
 * @param latency as the SLO measures it, of each request that was served or was a caller's error
 * @param sloSamples requests that the SLO judged: all but those over a rate limit, and those that
 *     were abandoned while there was still time
 * @param sloMisses of the samples, those that were late, refused, shed or failed
 * @param coldMisses of the misses, those that were late or refused after arriving {@linkplain
 *     Arrivals#cold cold}
 * @param errorMisses of the misses, those that were shed or failed before they were late
 */
public record Outcomes(
    Histogram latency,
    long sloSamples,
    long sloMisses,
    long coldMisses,
    long abandoned,
    long failed,
    Map<Refusal, Long> refused,
    long shed,
    long callerErrors,
    long errorMisses) {

  public static final Outcomes NONE = new Outcomes(Histogram.EMPTY, 0, 0, 0, 0, 0, Map.of());

  public Outcomes {
    refused = Map.copyOf(refused);
  }

  /** Outcomes among which no pod answered with an error. */
  public Outcomes(
      Histogram latency,
      long sloSamples,
      long sloMisses,
      long coldMisses,
      long abandoned,
      long failed,
      Map<Refusal, Long> refused) {
    this(latency, sloSamples, sloMisses, coldMisses, abandoned, failed, refused, 0, 0, 0);
  }

  /** Callers who got an error that was not of their own making, from a pod or from the gateway. */
  public long errors() {
    long errors = failed + shed;
    for (Map.Entry<Refusal, Long> refusal : refused.entrySet()) {
      errors += refusal.getKey() == Refusal.RATE_LIMITED ? 0 : refusal.getValue();
    }
    return errors;
  }

  public Outcomes merge(Outcomes other) {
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
        allRefused,
        shed + other.shed,
        callerErrors + other.callerErrors,
        errorMisses + other.errorMisses);
  }
}
