package dev.sojourn.dispatch;

import dev.sojourn.dispatch.recording.ClassRecorder;
import dev.sojourn.dispatch.recording.TallyRecorder;
import dev.sojourn.reports.Outcome;

/**
 * Draws from each attempt what it shows of its pod's template, for rollouts.
 *
 * <p>Only the time at the pod counts, and only where the template is to blame for it: not in
 * another zone, in a crowd that the stable pods are spared, or during a warm-up. All that is known
 * when the request is sent, so leaving it out favours neither quick nor slow requests.
 */
final class TemplateEvidence<P> {
  /** Seconds. No warm-up explains a request that is open for longer. */
  private static final double LONGEST_EXCUSE = 30;

  private final TallyRecorder tallies;

  TemplateEvidence(TallyRecorder tallies) {
    this.tallies = tallies;
  }

  /**
   * Takes the end of a ticket, or a stream's first byte. A stream that then breaks counts again.
   */
  void answered(Ticket<?, P> ticket, Outcome outcome, double now) {
    Attempt<P> attempt = ticket.state.attempt();
    if (attempt == null || ticket.ended() || ticket.state instanceof State.InBatch) {
      return;
    }
    switch (outcome) {
      case SERVED, CALLER_ERROR -> {
        if (!attempt.answerTallied) {
          answer(ticket, attempt, false);
          time(ticket, attempt, now);
        }
      }
      case SHED, FAILED, TIMED_OUT -> {
        if (outcome != Outcome.SHED || !attempt.disadvantaged) {
          answer(ticket, attempt, true);
        }
      }
      case ABANDONED, REFUSED, RATE_LIMITED -> stillOpen(ticket, attempt, now);
    }
  }

  /**
   * A request is late as soon as its time is up, so a pod that hangs is found without a timeout.
   */
  void stillOpen(Ticket<?, P> ticket, Attempt<P> attempt, double now) {
    if (attempt.seconds(now) > ticket.requestClass.sloLatency()) {
      time(ticket, attempt, now);
    }
  }

  private void answer(Ticket<?, P> ticket, Attempt<P> attempt, boolean error) {
    attempt.answerTallied = true;
    tallies.answered(attempt.pod.revision(), ticket.requestClass.name(), error);
  }

  private void time(Ticket<?, P> ticket, Attempt<P> attempt, double now) {
    double seconds = attempt.seconds(now);
    boolean excused = attempt.disadvantaged || (attempt.duringWarmUp && seconds < LONGEST_EXCUSE);
    if (!attempt.timeTallied && (!excused || attempt.pod.isHung())) {
      attempt.timeTallied = true;
      ClassRecorder kind = ticket.requestClass;
      tallies.timed(attempt.pod.revision(), kind.name(), seconds > kind.sloLatency());
    }
  }
}
