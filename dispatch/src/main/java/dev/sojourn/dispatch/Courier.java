package dev.sojourn.dispatch;

import dev.sojourn.dispatch.OutcomeRecorder.Ending;
import dev.sojourn.dispatch.Ticket.State;
import dev.sojourn.reports.Refusal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends, ends and refuses tickets. It calls the carrier only when the books are in order. */
final class Courier<R, P> {
  /** As a share of the timeout, so that a request that has hardly waited always gets its chance. */
  private static final double MOST_NEEDED = 0.9;

  private final Carrier<R, P> carrier;
  private final Ledger<R, P> ledger;
  private final Batcher<R, P> batcher;
  private final Admission admission;
  final TimeNeeded timeNeeded = new TimeNeeded();
  double timeout;
  private boolean sending;

  Courier(Carrier<R, P> carrier, Ledger<R, P> ledger, Batcher<R, P> batcher, Admission admission) {
    this.carrier = carrier;
    this.ledger = ledger;
    this.batcher = batcher;
    this.admission = admission;
  }

  double nextTimeout() {
    return Math.min(arrival(ledger.waiting.oldest()), arrival(ledger.running.oldest())) + timeout;
  }

  void expire(double now) {
    while (arrival(ledger.waiting.oldest()) + timeout <= now) {
      refuse(Objects.requireNonNull(ledger.waiting.oldest()), Refusal.QUEUE_TIMEOUT, now);
    }
    while (arrival(ledger.running.oldest()) + timeout <= now) {
      Ticket<R, P> overdue = Objects.requireNonNull(ledger.running.oldest());
      timeNeeded.timedOutAfter(now - overdue.sentAt);
      refuse(overdue, Refusal.POD_TIMEOUT, now);
    }
  }

  private static double arrival(@Nullable Ticket<?, ?> ticket) {
    return ticket == null ? Double.POSITIVE_INFINITY : ticket.arrivedAt;
  }

  boolean admitted(Ticket<R, P> ticket, @Nullable Refusal refusal, double now) {
    if (refusal != null) {
      refuse(ticket, refusal, now);
    }
    return refusal == null;
  }

  void end(Ticket<R, P> ticket, Ending ending, double now) {
    if (ticket.batch != null) {
      for (Ticket<R, P> member : ticket.batch()) {
        ledger.outcomes.ended(member, ending, now);
        release(member, now);
      }
    } else if (ticket.state != State.ENDED) {
      if (ticket.state != State.STREAMING) {
        ledger.outcomes.ended(ticket, ending, now);
      }
      release(ticket, now);
    }
    sendWaiting(now);
  }

  private void release(Ticket<R, P> request, double now) {
    if (request.state == State.IN_BATCH) {
      batcher.remove(request, now);
    } else {
      ledger.release(request, now);
    }
  }

  /** Of a batch, refuses only the oldest request. */
  private void refuse(Ticket<R, P> ticket, Refusal cause, double now) {
    Ticket<R, P> request = ticket.batch == null ? ticket : ticket.batch.members.getFirst();
    release(request, now);
    ledger.outcomes.refused(request, cause);
    carrier.refuse(request, cause);
  }

  void send(Ticket<R, P> ticket, Pod<P> pod, double now) {
    if (ticket.batch != null) {
      batcher.seal(ticket);
    }
    ledger.start(ticket, pod, now);
    carrier.send(ticket, pod.target());
  }

  /**
   * In lasting overload the oldest request is always about to time out. Were it sent, pods would
   * work only on answers that come too late, so it gives way to a younger one, unless there are
   * slots for both.
   */
  private boolean isHopeless(Ticket<R, P> ticket, double now) {
    double needed = Math.min(timeNeeded.seconds(), MOST_NEEDED * timeout);
    return ticket.arrivedAt + timeout - now < needed
        && ledger.waiting.size() > ledger.pods.freeSlots();
  }

  void sendWaiting(double now) {
    // A carrier that ends requests from within send would otherwise recurse once for each of them.
    if (sending || ledger.waiting.size() == 0) {
      return;
    }
    sending = true;
    try {
      while (ledger.waiting.size() > 0) {
        Ticket<R, P> ticket = ledger.waiting.oldestServedBy(ledger.pods);
        if (ticket != null && isHopeless(ticket, now)) {
          refuse(ticket, Refusal.QUEUE_TIMEOUT, now);
        } else if (ticket != null) {
          ledger.release(ticket, now);
          send(ticket, Objects.requireNonNull(ledger.pods.free(ticket.zone)), now);
        } else if (admission.closed) {
          refuse(Objects.requireNonNull(ledger.waiting.oldest()), Refusal.CLOSED, now);
        } else {
          return;
        }
      }
    } finally {
      sending = false;
    }
  }
}
