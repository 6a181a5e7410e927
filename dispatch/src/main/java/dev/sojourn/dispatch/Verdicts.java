package dev.sojourn.dispatch;

import dev.sojourn.dispatch.recording.OutcomeRecorder.Verdict;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.RequestRecord;

/**
 * Judges each request against its SLO, once, and makes its record.
 *
 * <p>A miss is counted as soon as it is certain, without waiting for the request's end. A stream
 * that began in time may still break, so it counts as met only at its end, or once it has lasted
 * for the timeout.
 */
final class Verdicts {
  private Verdicts() {}

  /** Counts the request as a miss if it is late by now. */
  static void checkLate(Ticket<?, ?> request, double now) {
    if (isLate(request, now)) {
      judge(request, lateVerdict(request));
    }
  }

  /** Judges a request that has outlived its timeout. */
  static void settle(Ticket<?, ?> request, double now) {
    judge(request, isLate(request, now) ? lateVerdict(request) : Verdict.MET);
  }

  /** Counts the request's end. It must precede the ticket's release. */
  static RequestRecord end(Ticket<?, ?> request, Outcome answered, double now) {
    Outcome outcome = Double.isNaN(request.callerLeft) ? answered : Outcome.ABANDONED;
    boolean begun = request.isStream() && !Double.isNaN(request.firstByte);
    if (outcome == Outcome.ABANDONED && begun) {
      // Leaving is how a caller ends a stream.
      outcome = Outcome.SERVED;
    }
    checkLate(request, now);
    switch (outcome) {
      case SERVED, CALLER_ERROR -> {
        judge(request, Verdict.MET);
        if (!begun) {
          request.requestClass.outcomes.answeredAfter(latency(request, now));
        }
      }
      case SHED, FAILED -> judge(request, Verdict.MISSED_BY_ERROR);
      case TIMED_OUT, REFUSED -> judge(request, lateVerdict(request));
      case RATE_LIMITED, ABANDONED -> {}
    }
    request.requestClass.outcomes.ended(outcome);
    return record(request, outcome, now);
  }

  private static RequestRecord record(Ticket<?, ?> request, Outcome outcome, double now) {
    Attempt<?> attempt = request.state.attempt();
    double sentAt = attempt == null ? now : attempt.sentAt;
    double podAge = attempt == null ? 0 : Math.max(0, attempt.pod.age(sentAt));
    double queued = sentAt - request.arrivedAt;
    return new RequestRecord(
        request.requestClass.name(),
        attempt == null ? "" : attempt.pod.name(),
        attempt == null ? "" : attempt.pod.revision(),
        podAge,
        outcome,
        queued,
        request.firstByte,
        latency(request, now),
        now - sentAt,
        request.isStream(),
        request.cold ? Math.max(0, queued - request.gathered - podAge) : 0,
        request.gathered,
        request.batchSize);
  }

  private static double latency(Ticket<?, ?> request, double now) {
    if (request.isStream() && !Double.isNaN(request.firstByte)) {
      return request.firstByte;
    }
    return Double.isNaN(request.callerLeft) ? request.elapsed(now) : request.callerLeft;
  }

  private static boolean isLate(Ticket<?, ?> request, double now) {
    return latency(request, now) > request.requestClass.sloLatency();
  }

  private static Verdict lateVerdict(Ticket<?, ?> request) {
    return request.cold ? Verdict.MISSED_COLD : Verdict.MISSED;
  }

  private static void judge(Ticket<?, ?> request, Verdict verdict) {
    if (!request.judged) {
      request.judged = true;
      request.requestClass.outcomes.judged(verdict);
    }
  }
}
