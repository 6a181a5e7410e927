package dev.sojourn.dispatch.recording;

import dev.sojourn.reports.HistogramRecorder;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.Refusal;
import java.util.EnumMap;
import java.util.Map;

/** Fills {@link Outcomes}. */
public final class OutcomeRecorder {
  /** What the SLO makes of a request. */
  public enum Verdict {
    MET,
    /** Late or refused. */
    MISSED,
    /** Late or refused, after it found no pod. */
    MISSED_COLD,
    /** Shed or failed before it was late. */
    MISSED_BY_ERROR
  }

  private final HistogramRecorder latency = new HistogramRecorder();
  private final Map<Refusal, Long> refused = new EnumMap<>(Refusal.class);
  private long misses;
  private long coldMisses;
  private long errorMisses;
  private long samples;
  private long abandoned;
  private long failed;
  private long shed;
  private long callerErrors;

  public void judged(Verdict verdict) {
    samples++;
    misses += verdict == Verdict.MET ? 0 : 1;
    coldMisses += verdict == Verdict.MISSED_COLD ? 1 : 0;
    errorMisses += verdict == Verdict.MISSED_BY_ERROR ? 1 : 0;
  }

  public void answeredAfter(double seconds) {
    latency.add(seconds);
  }

  public void refused(Refusal cause) {
    refused.merge(cause, 1L, Long::sum);
  }

  public void ended(Outcome outcome) {
    switch (outcome) {
      case ABANDONED -> abandoned++;
      case FAILED -> failed++;
      case SHED -> shed++;
      case CALLER_ERROR -> callerErrors++;
      case SERVED, TIMED_OUT, REFUSED, RATE_LIMITED -> {}
    }
  }

  public Outcomes drain() {
    Outcomes outcomes =
        new Outcomes(
            latency.drain(),
            samples,
            misses,
            coldMisses,
            abandoned,
            failed,
            refused.isEmpty() ? Map.of() : refused,
            shed,
            callerErrors,
            errorMisses);
    refused.clear();
    misses = 0;
    coldMisses = 0;
    errorMisses = 0;
    samples = 0;
    abandoned = 0;
    failed = 0;
    shed = 0;
    callerErrors = 0;
    return outcomes;
  }
}
