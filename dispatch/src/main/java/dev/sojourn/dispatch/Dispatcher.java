package dev.sojourn.dispatch;

import dev.sojourn.dispatch.Ticket.State;
import java.util.Objects;

/**
 * Decides what happens to one function's requests: each goes to the least loaded pod with a free
 * slot, waits its turn in a bounded queue, or is refused.
 *
 * <p>One thread owns a dispatcher. Times are seconds on any clock that never runs backwards. The
 * host calls {@link #tick} when {@link #nextDeadline} comes, and ends each request that it was told
 * to send with {@link #complete}, {@link #fail}, {@link #abandon} or {@link #retry}.
 *
 * @param <R> the host's request
 * @param <P> the host's way to reach a pod
 */
public final class Dispatcher<R, P> {
  private final Carrier<R, P> carrier;
  private final Ledger<R, P> ledger;
  private DispatchSettings settings;
  private boolean sending;
  private boolean reportDue;
  private boolean closed;

  public Dispatcher(
      DispatchSettings settings, QueueBudget budget, Carrier<R, P> carrier, double now) {
    this.settings = settings;
    this.carrier = carrier;
    this.ledger = new Ledger<>(budget, now);
    configure(settings, now);
  }

  /** Takes effect at once. Requests beyond a lowered limit are left to finish. */
  public void configure(DispatchSettings changed, double now) {
    settings = changed;
    ledger.pods.configure(changed);
    ledger.outcomes.configure(changed);
    sendWaiting(now);
  }

  /**
   * Takes a request. The carrier may be called before this returns.
   *
   * @param bytes the memory that the request holds while it waits
   */
  public Ticket<R, P> arrive(R request, long bytes, double now) {
    Ticket<R, P> ticket = new Ticket<>(request, bytes, now);
    if (closed) {
      refuse(ticket, Refusal.CLOSED, now);
      return ticket;
    }
    ledger.countArrival(now);
    Pod<P> pod = ledger.waiting.size() == 0 ? ledger.pods.free() : null;
    if (pod != null) {
      send(ticket, pod, now);
      return ticket;
    }
    if (ledger.pods.serving() == 0) {
      ticket.cold = true;
      ledger.arrivals.addCold();
      reportDue |= ledger.space.requests() == 0;
    }
    Refusal refusal = ledger.space.tryTake(bytes, settings);
    if (refusal == null) {
      ledger.enqueue(ticket, now);
    } else {
      refuse(ticket, refusal, now);
    }
    return ticket;
  }

  /** The pod has answered in full, with whatever status, or a stream has ended. */
  public void complete(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.service.completed(ticket, Objects.requireNonNull(ticket.pod), now);
      ledger.outcomes.answered(ticket, now);
    }
    end(ticket, now);
  }

  /** The pod broke off after it may have seen the request, which is therefore not sent again. */
  public void fail(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.outcomes.failed(ticket, now);
    }
    end(ticket, now);
  }

  /** The caller has gone. The request leaves the queue, or frees its slot. */
  public void abandon(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.WAITING || ticket.state == State.RUNNING) {
      ledger.outcomes.abandoned(ticket, now);
    }
    end(ticket, now);
  }

  /**
   * The request never reached its pod. It keeps its place and its timeout, and that pod is passed
   * over for a quarter of a second.
   */
  public void retry(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.pods.rest(Objects.requireNonNull(ticket.pod), now);
      ledger.release(ticket, now);
      if (closed) {
        refuse(ticket, Refusal.CLOSED, now);
        return;
      }
      ledger.space.take(1, ticket.bytes);
      ledger.enqueue(ticket, now);
      sendWaiting(now);
    }
  }

  /** The request has become a long-lived stream: it keeps its slot, untimed and with no timeout. */
  public void stream(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.startStream(ticket, now);
    }
  }

  /** Adds a pod that can answer now. Waiting requests may be sent to it before this returns. */
  public Pod<P> addPod(String name, P target, double now) {
    Pod<P> pod = ledger.pods.add(name, target, now);
    sendWaiting(now);
    return pod;
  }

  /** Sends the pod nothing new. It has drained when {@link Pod#inFlight} is 0. */
  public void drainPod(Pod<P> pod) {
    ledger.pods.setDraining(pod, true);
  }

  /** Undoes {@link #drainPod}. */
  public void resumePod(Pod<P> pod, double now) {
    ledger.pods.setDraining(pod, false);
    sendWaiting(now);
  }

  /** Forgets the pod. Requests that it still holds end as usual. */
  public void removePod(Pod<P> pod) {
    ledger.pods.remove(pod);
  }

  /** Sets how many of the pod's slots other gateways hold. They count towards its limit. */
  public void holdElsewhere(Pod<P> pod, int slots, double now) {
    pod.heldElsewhere = slots;
    ledger.pods.changed(pod);
    sendWaiting(now);
  }

  /** When {@link #tick} next has work; infinite if never. Any other call can change it. */
  public double nextDeadline() {
    double oldest = Math.min(ledger.waiting.oldestArrival(), ledger.running.oldestArrival());
    return Math.min(oldest + settings.timeout(), ledger.pods.nextDeadline());
  }

  /** Does what has come due. Harmless at any other time. */
  public void tick(double now) {
    expire(ledger.waiting, Refusal.QUEUE_TIMEOUT, now);
    expire(ledger.running, Refusal.POD_TIMEOUT, now);
    ledger.pods.tick(now);
    sendWaiting(now);
  }

  /** Refuses what waits and what comes later. Requests at pods end as usual. */
  public void close(double now) {
    closed = true;
    for (var ticket = ledger.waiting.oldest(); ticket != null; ticket = ledger.waiting.oldest()) {
      refuse(ticket, Refusal.CLOSED, now);
    }
  }

  /** Whether a request needs a new pod, so that the report should not wait for its second. */
  public boolean reportDue() {
    return reportDue;
  }

  /** The load since the last report. */
  public LoadReport report(double now) {
    reportDue = false;
    return ledger.report(now);
  }

  public int waiting() {
    return ledger.space.requests();
  }

  /** Slots held, streams included. */
  public int inFlight() {
    return ledger.occupancy.inFlight();
  }

  private void expire(TicketLine<R, P> line, Refusal cause, double now) {
    while (line.size() > 0 && line.oldestArrival() + settings.timeout() <= now) {
      refuse(Objects.requireNonNull(line.oldest()), cause, now);
    }
  }

  private void end(Ticket<R, P> ticket, double now) {
    ledger.release(ticket, now);
    sendWaiting(now);
  }

  private void refuse(Ticket<R, P> ticket, Refusal cause, double now) {
    ledger.release(ticket, now);
    ledger.outcomes.refused(ticket, cause);
    carrier.refuse(ticket, cause);
  }

  private void send(Ticket<R, P> ticket, Pod<P> pod, double now) {
    ledger.start(ticket, pod, now);
    carrier.send(ticket, pod.target());
  }

  private void sendWaiting(double now) {
    // A carrier that ends requests from within send would otherwise recurse once for each of them.
    if (sending || ledger.waiting.size() == 0) {
      return;
    }
    sending = true;
    try {
      for (var ticket = ledger.waiting.oldest(); ticket != null; ticket = ledger.waiting.oldest()) {
        Pod<P> pod = ledger.pods.free();
        if (pod == null) {
          return;
        }
        ledger.release(ticket, now);
        send(ticket, pod, now);
      }
    } finally {
      sending = false;
    }
  }
}
