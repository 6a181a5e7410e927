package dev.sojourn.dispatch;

import dev.sojourn.dispatch.OutcomeRecorder.Ending;
import dev.sojourn.dispatch.Ticket.State;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  private final Admission admission;
  private final Batcher<R, P> batcher;
  private DispatchSettings settings;
  private boolean sending;

  public Dispatcher(
      DispatchSettings settings, QueueBudget budget, Carrier<R, P> carrier, double now) {
    this.settings = settings;
    this.carrier = carrier;
    this.ledger = new Ledger<>(budget, now);
    this.admission = new Admission(ledger);
    this.batcher = new Batcher<>(ledger);
    configure(settings, now);
  }

  /** Takes effect at once. Requests beyond a lowered limit are left to finish. */
  public void configure(DispatchSettings changed, double now) {
    settings = changed;
    ledger.pods.configure(changed);
    ledger.outcomes.configure(changed);
    admission.rateLimiter.configure(changed.rateLimits(), now);
    batcher.configure(changed, now);
    sendWaiting(now);
  }

  /**
   * Takes a request. The carrier may be called before this returns.
   *
   * @param bytes the memory that the request holds while it waits
   */
  public Ticket<R, P> arrive(R request, long bytes, double now) {
    Ticket<R, P> ticket = new Ticket<>(request, bytes, 1, now);
    if (admitted(ticket, admission.enter(now), now)) {
      Pod<P> pod = ledger.waiting.size() == 0 ? ledger.pods.free() : null;
      if (pod != null) {
        send(ticket, pod, now);
      } else if (admitted(ticket, admission.hold(ticket, settings), now)) {
        ledger.enqueue(ticket, now);
      }
    }
    return ticket;
  }

  /**
   * Takes a request that may be merged with others whose key is equal. It is always sent within a
   * batch, if only of one, and its own ticket serves only to {@link #abandon} it.
   */
  public Ticket<R, P> arriveBatchable(R request, long bytes, Object key, int rows, double now) {
    if (rows < 1) {
      throw new IllegalArgumentException("a request needs at least one row, not " + rows);
    }
    Ticket<R, P> ticket = new Ticket<>(request, bytes, rows, now);
    if (admitted(ticket, admission.enter(now), now)
        && admitted(ticket, admission.hold(ticket, settings), now)) {
      batcher.add(ticket, key, now);
      sendWaiting(now);
    }
    return ticket;
  }

  /** The pod has answered in full, with whatever status, or a stream has ended. */
  public void complete(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      Pod<P> pod = Objects.requireNonNull(ticket.pod);
      ledger.service.completed(ticket, pod, now);
      if (ticket.batch != null) {
        batcher.answered(ticket, pod, now);
      }
    }
    end(ticket, Ending.ANSWERED, now);
  }

  /** The pod broke off after it may have seen the request, which is therefore not sent again. */
  public void fail(Ticket<R, P> ticket, double now) {
    end(ticket, Ending.FAILED, now);
  }

  /** The caller has gone. The request leaves the queue or its batch, or frees its slot. */
  public void abandon(Ticket<R, P> ticket, double now) {
    end(ticket, Ending.ABANDONED, now);
  }

  /**
   * The request never reached its pod. It keeps its place and its timeout, and that pod is passed
   * over for a quarter of a second.
   */
  public void retry(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.pods.rest(Objects.requireNonNull(ticket.pod), now);
      ledger.release(ticket, now);
      ledger.requeue(ticket, now);
      sendWaiting(now);
    }
  }

  /** The pod rejected a batch. Its halves are sent again, to find the request that is at fault. */
  public void bisect(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING && ticket.batch != null) {
      ledger.release(ticket, now);
      batcher.halve(ticket, now);
      sendWaiting(now);
    }
  }

  /** The request has become a long-lived stream: it keeps its slot, untimed and with no timeout. */
  public void stream(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING && ticket.batch == null) {
      ledger.startStream(ticket, now);
    }
  }

  /** Adds a pod that can answer now. Waiting requests may be sent to it before this returns. */
  public Pod<P> addPod(String name, P target, double now) {
    return addPod(name, target, 0, now);
  }

  /** Adds a pod of whose slots other gateways already hold some; see {@link #holdElsewhere}. */
  public Pod<P> addPod(String name, P target, int heldElsewhere, double now) {
    Pod<P> pod = ledger.pods.add(name, target, now);
    holdElsewhere(pod, heldElsewhere, now);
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
    double next = Math.min(ledger.pods.nextDeadline(), batcher.nextDeadline());
    return Math.min(oldest + settings.timeout(), next);
  }

  /** Does what has come due. Harmless at any other time. */
  public void tick(double now) {
    batcher.tick(now);
    expire(ledger.waiting, Refusal.QUEUE_TIMEOUT, now);
    expire(ledger.running, Refusal.POD_TIMEOUT, now);
    ledger.pods.tick(now);
    sendWaiting(now);
  }

  /**
   * Refuses what finds no free pod now, and all that comes later. Requests at pods end as usual.
   */
  public void close(double now) {
    admission.closed = true;
    batcher.flush(now);
    sendWaiting(now);
  }

  /** Whether a request needs a new pod, so that the report should not wait for its second. */
  public boolean reportDue() {
    return admission.reportDue;
  }

  /** The load since the last report. */
  public LoadReport report(double now) {
    admission.reportDue = false;
    return ledger.report(batcher.sizeLimit(), now);
  }

  /** Null if the function has no rate limit. */
  public @Nullable Allowance allowance(double now) {
    return admission.rateLimiter.allowance(now);
  }

  /** Requests that no pod has yet, gathering ones included. */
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

  private boolean admitted(Ticket<R, P> ticket, @Nullable Refusal refusal, double now) {
    if (refusal != null) {
      refuse(ticket, refusal, now);
    }
    return refusal == null;
  }

  private void end(Ticket<R, P> ticket, Ending ending, double now) {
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

  private void send(Ticket<R, P> ticket, Pod<P> pod, double now) {
    if (ticket.batch != null) {
      batcher.seal(ticket);
    }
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
        if (pod != null) {
          ledger.release(ticket, now);
          send(ticket, pod, now);
        } else if (admission.closed) {
          refuse(ticket, Refusal.CLOSED, now);
        } else {
          return;
        }
      }
    } finally {
      sending = false;
    }
  }
}
