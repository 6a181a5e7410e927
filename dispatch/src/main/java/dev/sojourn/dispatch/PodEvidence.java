package dev.sojourn.dispatch;

import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.dispatch.recording.ClassRecorder;
import dev.sojourn.dispatch.recording.LoadRecorder;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.Outcome;

/**
 * Draws from each attempt what it shows of the function's speed, its pod's limit and its health.
 */
final class PodEvidence<P> {
  /** A request is overdue after its SLO, and after this many times its class's usual time. */
  private static final double OVERDUE = 5;

  /** Nobody waits for the core of a request that has taken this many times too long. */
  private static final double STRAGGLER = 2;

  /** Classes are alike if their work differs by at most this factor. */
  private static final double ALIKE = 2;

  /** Seconds without serving, at least, after which a pod's shedding is not put down to load. */
  private static final double SHEDDING_PATIENCE = 2;

  private final PodPool<P> pods;
  private final LoadRecorder load;

  PodEvidence(PodPool<P> pods, LoadRecorder load) {
    this.pods = pods;
    this.load = load;
  }

  Outcome outcomeOf(Answer answer, Attempt<P> attempt) {
    return switch (answer) {
      case OK -> Outcome.SERVED;
      case CALLER_ERROR -> Outcome.CALLER_ERROR;
      case TOO_MANY_REQUESTS ->
          load.slotLevels(attempt.pod).throttledForLoad(attempt.slots)
              ? Outcome.SHED
              : Outcome.CALLER_ERROR;
      case UNAVAILABLE -> Outcome.SHED;
      case ERROR -> Outcome.FAILED;
    };
  }

  /**
   * The pod has finished its work: a whole answer, or a stream up to its first byte. The ticket
   * must still be working, so that the pod's concurrency is the one at which it ended.
   */
  void served(Ticket<?, P> ticket, Attempt<P> attempt, double now) {
    Pod<P> pod = attempt.pod;
    ClassRecorder kind = ticket.requestClass;
    double seconds = attempt.seconds(now);
    double share = shareOf(attempt, now);
    double slowdown = kind.usual(pod).slowdown(seconds, share);
    if (pod.isTimed()) {
      kind.service(pod).completedAt(pod.working());
    }
    // A server whose workers are all taken by streams or uploads keeps the next one waiting inside.
    if (!attempt.timed) {
      load.slotLevels(attempt.pod).served(attempt.slots);
    } else if (load.slotLevels(attempt.pod)
        .waitedForLoad(attempt.slots, attempt.besideStreams, seconds, share)) {
      pods.heardFrom(pod, now);
      return;
    }
    if (attempt.timed && pod.isTypical()) {
      kind.served(pod, seconds, share);
      if (ticket.batch == null && !attempt.besideStreams) {
        pods.shared(pod, attempt.slots, seconds, share);
      }
      load.spill.completed(ticket.zone, pod.zoneName(), seconds);
    }
    // A batch's time depends on its size, so it says little of the pod.
    boolean harmful = ticket.batch == null && seconds > kind.sloLatency() / 2;
    pods.served(pod, seconds, ticket.count() > 1 ? 1 : slowdown, harmful, now);
  }

  /** Takes an answer that is an error. */
  void notServed(Ticket<?, P> ticket, Attempt<P> attempt, Outcome outcome, double now) {
    Pod<P> pod = attempt.pod;
    if (outcome != Outcome.CALLER_ERROR && !pod.isEjected()) {
      load.slotLevels(attempt.pod).overloaded(attempt.slots);
    } else if (outcome == Outcome.CALLER_ERROR) {
      ticket.requestClass.service(pod).callerError(shareOf(attempt, now));
    }
    if (outcome == Outcome.FAILED || (outcome == Outcome.SHED && !isBusy(ticket, attempt, now))) {
      pods.failed(pod, now);
    } else {
      pods.heardFrom(pod, now);
    }
  }

  /** Whether the pod had other requests, and is getting through them. */
  private boolean isBusy(Ticket<?, P> ticket, Attempt<P> attempt, double now) {
    double patience =
        Math.max(SHEDDING_PATIENCE, OVERDUE * ticket.requestClass.usual(attempt.pod).seconds());
    double idle = Math.min(pods.sinceServed(attempt.pod, now), attempt.pod.age(now));
    return attempt.slots > 1
        && (idle <= patience || attempt.pod.inFlight() > attempt.pod.working());
  }

  /** When a pod dies, only its load at that moment shows its limit, not each request's. */
  void brokeOff(Attempt<P> attempt, double now) {
    Pod<P> pod = attempt.pod;
    int slotsAtBreak = pods.brokeOff(pod, now);
    if (slotsAtBreak == 1 && !pod.isEjected()) {
      load.slotLevels(attempt.pod).overloaded(1);
    } else if (slotsAtBreak > 1 && !pod.isEjected()) {
      load.slotLevels(attempt.pod).died(slotsAtBreak);
    }
    pods.failed(pod, now);
  }

  /**
   * Decides whether requests wait for a busy core. They do not where classes differ much in their
   * work, as a short request would then wait for a long one.
   */
  void reviewSharing(DispatchSettings settings, boolean overloaded, double now) {
    double deadline = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (ClassRecorder kind : load.classes()) {
      if (kind.usual().isKnown()) {
        deadline = Math.min(deadline, kind.sloLatency());
        least = Math.min(least, kind.usual().share());
        most = Math.max(most, kind.usual().share());
      }
    }
    boolean wanted = settings.queueOrder() == QueueOrder.DEADLINE && !settings.perRequest();
    pods.reviewWidth(
        wanted && most <= ALIKE * least ? deadline : Double.POSITIVE_INFINITY, overloaded, now);
  }

  /** Takes a request that the pod is still working on. */
  void stillOpen(Ticket<?, P> ticket, Attempt<P> attempt, double now) {
    ClassRecorder kind = ticket.requestClass;
    double seconds = attempt.seconds(now);
    attempt.pod.isWorkingFor(seconds, seconds > STRAGGLER * kind.usual(attempt.pod).atMost());
    if (!attempt.besideStreams
        && seconds > Math.max(kind.sloLatency(), OVERDUE * kind.usual(attempt.pod).seconds())) {
      unanswered(attempt, now);
    }
  }

  /**
   * Whether a stream that has sent its head seems to have nothing to say. With no usual time to go
   * by, it gets half the timeout, as a model may just be slow to its first token.
   */
  boolean isSilent(Ticket<?, P> ticket, Attempt<P> attempt, double timeout, double now) {
    ClassRecorder kind = ticket.requestClass;
    double patience = Math.min(timeout / 2, OVERDUE * kind.usual(attempt.pod).seconds());
    return attempt.seconds(now) > Math.max(kind.sloLatency(), patience);
  }

  /** Beside streams or uploads, a request may have waited in vain for one of the pod's workers. */
  void timedOut(Attempt<P> attempt) {
    if (attempt.besideStreams && attempt.timed) {
      load.slotLevels(attempt.pod).overloaded(attempt.slots);
    }
  }

  void unanswered(Attempt<P> attempt, double now) {
    if (attempt.becomesOverdue()) {
      pods.unanswered(attempt.pod, attempt.sentAt, now);
    }
  }

  private double shareOf(Attempt<P> attempt, double now) {
    attempt.pod.account(now, load);
    return attempt.share();
  }
}
