package dev.sojourn.dispatch;

import static java.util.Objects.requireNonNull;

import dev.sojourn.dispatch.State.Head;
import dev.sojourn.dispatch.State.Working;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sends, ends and refuses tickets. It calls the carrier only once every count is up to date. */
final class Forwarder<R, P> {
  /** As a share of the timeout, so that a request that has hardly waited always gets its chance. */
  private static final double MOST_NEEDED = 0.9;

  private final Carrier<R, P> carrier;
  private final Lifecycle<R, P> tickets;
  private final Batcher<R, P> batcher;
  private final Admission admission;
  private final PodEvidence<P> evidence;
  private final TemplateEvidence<P> templates;
  private final Triage<R, P> triage;
  private final Predicate<String> hasFreePod;
  double timeout;
  QueueOrder order = QueueOrder.DEADLINE;
  private boolean sending;

  Forwarder(
      Carrier<R, P> carrier,
      Lifecycle<R, P> tickets,
      Batcher<R, P> batcher,
      Admission admission,
      PodEvidence<P> evidence,
      TemplateEvidence<P> templates) {
    this.carrier = carrier;
    this.tickets = tickets;
    this.batcher = batcher;
    this.admission = admission;
    this.evidence = evidence;
    this.templates = templates;
    this.triage = new Triage<>(tickets);
    this.hasFreePod = zone -> tickets.pods.free(zone) != null;
  }

  double nextTimeout() {
    return Math.min(timeoutOf(tickets.waiting.oldest()), timeoutOf(tickets.running.oldest()));
  }

  private double timeoutOf(@Nullable Ticket<?, ?> ticket) {
    return ticket == null ? Double.POSITIVE_INFINITY : ticket.since() + timeout;
  }

  void expire(double now) {
    while (timeoutOf(tickets.waiting.oldest()) <= now) {
      refuse(requireNonNull(tickets.waiting.oldest()), Refusal.QUEUE_TIMEOUT, now);
    }
    while (timeoutOf(tickets.running.oldest()) <= now) {
      expireAtPod(requireNonNull(tickets.running.oldest()), now);
    }
  }

  /** An answer that has begun may go on for as long as it likes, as a stream. */
  private void expireAtPod(Ticket<R, P> ticket, double now) {
    if (ticket.state instanceof Working<R, P> working) {
      if (working.head() == Head.PENDING) {
        if (working.attempt().pod.isStable()) {
          ticket.requestClass.timeNeeded.timedOutAfter(now - working.attempt().sentAt);
        }
        if (working.attempt().seconds(now) > timeout / 2) {
          templates.answered(ticket, Outcome.TIMED_OUT, now);
          evidence.timedOut(working.attempt());
          evidence.unanswered(working.attempt(), now);
        }
        refuse(ticket, Refusal.POD_TIMEOUT, now);
        return;
      }
      tickets.stream(ticket, working, now);
    }
    tickets.running.remove(ticket);
    Verdicts.settle(ticket, now);
  }

  boolean admitted(Ticket<R, P> ticket, @Nullable Refusal refusal, double now) {
    if (refusal != null) {
      refuse(ticket, refusal, now);
    }
    return refusal == null;
  }

  void end(Ticket<R, P> ticket, Outcome outcome, double now) {
    templates.answered(ticket, outcome, now);
    if (ticket.batch != null) {
      ticket.batch().forEach(member -> end(member, outcome, now, null));
    } else {
      end(ticket, outcome, now, null);
    }
    sendWaiting(now);
  }

  /** Of a batch, refuses only the oldest request. */
  private void refuse(Ticket<R, P> ticket, Refusal cause, double now) {
    Ticket<R, P> request = ticket.batch == null ? ticket : ticket.batch.members.getFirst();
    if (cause == Refusal.QUEUE_TIMEOUT) {
      triage.timedOut(request);
    }
    if (Double.isNaN(request.callerLeft)) {
      request.requestClass.outcomes.refused(cause);
    }
    end(request, cause.outcome(), now, cause);
  }

  private void end(Ticket<R, P> request, Outcome outcome, double now, @Nullable Refusal cause) {
    if (request.ended() && cause == null) {
      return;
    }
    RequestRecord record = Verdicts.end(request, outcome, now);
    release(request, now);
    carrier.ended(request, record);
    if (cause != null) {
      carrier.refuse(request, cause);
    }
  }

  void release(Ticket<R, P> request, double now) {
    if (request.state instanceof State.InBatch<R, P> member) {
      batcher.remove(request, member.batch(), now);
    } else {
      tickets.release(request, now);
    }
  }

  void send(Ticket<R, P> ticket, Pod<P> pod, double now) {
    if (ticket.batch != null) {
      batcher.seal(ticket);
    }
    tickets.start(ticket, pod, now);
    carrier.send(ticket, pod.target());
  }

  /**
   * In lasting overload the oldest request is always about to time out. Were it sent, pods would
   * work only on answers that come too late, so it gives way to a younger one, unless there are
   * slots for both. None is refused sooner than that, as pods may yet start and serve it.
   */
  private boolean isHopeless(Ticket<R, P> ticket, double now) {
    double needed = Math.min(ticket.requestClass.timeNeeded.seconds(), MOST_NEEDED * timeout);
    return timeoutOf(ticket) - now < needed && tickets.waiting.size() > tickets.pods.freeSlots();
  }

  void sendWaiting(double now) {
    // A carrier that ends requests from within send would otherwise recurse once for each of them.
    if (sending || tickets.waiting.size() == 0) {
      return;
    }
    sending = true;
    try {
      while (tickets.waiting.size() > 0) {
        Ticket<R, P> oldest = tickets.waiting.oldestFrom(hasFreePod);
        if (oldest != null && isHopeless(oldest, now)) {
          refuse(oldest, Refusal.QUEUE_TIMEOUT, now);
        } else if (oldest != null) {
          boolean byAge = order == QueueOrder.FIFO || admission.closed;
          Ticket<R, P> ticket = byAge ? oldest : triage.next(hasFreePod, timeout, now);
          if (ticket == null) {
            return;
          }
          tickets.release(ticket, now);
          send(ticket, requireNonNull(tickets.pods.free(ticket.zone)), now);
        } else if (admission.closed) {
          refuse(requireNonNull(tickets.waiting.oldest()), Refusal.CLOSED, now);
        } else {
          return;
        }
      }
    } finally {
      sending = false;
    }
  }
}
