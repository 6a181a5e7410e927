package dev.sojourn.dispatch;

import dev.sojourn.dispatch.OutcomeRecorder.Ending;
import dev.sojourn.dispatch.Ticket.State;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.SpillAdvice;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides what happens to one function's requests: each goes to the least loaded pod with a free
 * slot, waits its turn in a bounded queue, or is refused.
 *
 * <p>One thread owns a dispatcher. Times are seconds on any clock that never runs backwards. The
 * host calls {@link #tick} when {@link #nextDeadline} comes, and ends each request that it was told
 * to send with {@link #complete}, {@link #fail}, {@link #breakOff}, {@link #abandon} or {@link
 * #retry}.
 *
 * @param <R> the host's request
 * @param <P> the host's way to reach a pod
 */
public final class Dispatcher<R, P> {
  /** The zone of a request or pod whose zone is not known. */
  public static final String NO_ZONE = "";

  private final Ledger<R, P> ledger;
  private final Admission admission;
  private final Batcher<R, P> batcher;
  private final Courier<R, P> courier;
  private DispatchSettings settings;

  public Dispatcher(
      DispatchSettings settings, QueueBudget budget, Carrier<R, P> carrier, double now) {
    this.settings = settings;

    this.ledger = new Ledger<>(budget, now);
    this.admission = new Admission(ledger);
    this.batcher = new Batcher<>(ledger);
    this.courier = new Courier<>(carrier, ledger, batcher, admission);
    configure(settings, now);
  }

  /** Takes effect at once. Requests beyond a lowered limit are left to finish. */
  public void configure(DispatchSettings changed, double now) {
    settings = changed;
    courier.timeout = changed.timeout();
    ledger.pods.configure(changed);
    ledger.outcomes.configure(changed);
    admission.rateLimiter.configure(changed.rateLimits(), now);
    batcher.configure(changed, now);
    courier.sendWaiting(now);
  }

  /**
   * Takes a request. The carrier may be called before this returns.
   *
   * @param bytes the memory that the request holds while it waits
   */
  public Ticket<R, P> arrive(R request, long bytes, double now) {
    return arrive(request, bytes, NO_ZONE, now);
  }

  /** Takes a request that entered in the given zone. */
  public Ticket<R, P> arrive(R request, long bytes, String zone, double now) {
    Ticket<R, P> ticket = new Ticket<>(request, bytes, 1, ledger.pods.zoneFor(zone), now);
    if (courier.admitted(ticket, admission.enter(now), now)) {
      Pod<P> pod = ledger.waiting.anyFrom(ticket.zone) ? null : ledger.pods.free(ticket.zone);
      if (pod != null) {
        courier.send(ticket, pod, now);
      } else if (courier.admitted(ticket, admission.hold(ticket, settings), now)) {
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
    return arriveBatchable(request, bytes, key, rows, NO_ZONE, now);
  }

  /** Takes a request that may be merged with others of the zone that it entered in. */
  public Ticket<R, P> arriveBatchable(
      R request, long bytes, Object key, int rows, String zone, double now) {
    if (rows < 1) {
      throw new IllegalArgumentException("a request needs at least one row, not " + rows);
    }
    Ticket<R, P> ticket = new Ticket<>(request, bytes, rows, ledger.pods.zoneFor(zone), now);
    if (courier.admitted(ticket, admission.enter(now), now)
        && courier.admitted(ticket, admission.hold(ticket, settings), now)) {
      batcher.add(ticket, ticket.zone.equals(NO_ZONE) ? key : List.of(key, zone), now);
      courier.sendWaiting(now);
    }
    return ticket;
  }

  /** The pod has answered in full, with whatever status, or a stream has ended. */
  public void complete(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      Pod<P> pod = Objects.requireNonNull(ticket.pod);
      ledger.service.completed(ticket, pod, now);
      ledger.spill.completed(ticket, pod, now);
      courier.timeNeeded.answeredAfter(now - ticket.sentAt);
      if (ticket.batch != null) {
        batcher.answered(ticket, pod, now);
      }
    }
    courier.end(ticket, Ending.ANSWERED, now);
  }

  /** The request failed after the pod may have seen it, and is therefore not sent again. */
  public void fail(Ticket<R, P> ticket, double now) {
    courier.end(ticket, Ending.FAILED, now);
  }

  /**
   * Fails a request whose connection broke. A dying pod still accepts connections for a moment, so
   * it is passed over as in {@link #retry}.
   */
  public void breakOff(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING) {
      ledger.pods.suspect(Objects.requireNonNull(ticket.pod), now);
    }
    fail(ticket, now);
  }

  /** The caller has gone. The request leaves the queue or its batch, or frees its slot. */
  public void abandon(Ticket<R, P> ticket, double now) {
    courier.end(ticket, Ending.ABANDONED, now);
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
      courier.sendWaiting(now);
    }
  }

  /** The pod rejected a batch. Its halves are sent again, to find the request that is at fault. */
  public void bisect(Ticket<R, P> ticket, double now) {
    if (ticket.state == State.RUNNING && ticket.batch != null) {
      ledger.release(ticket, now);
      batcher.halve(ticket, now);
      courier.sendWaiting(now);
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
    return addPod(name, target, NO_ZONE, 0, now);
  }

  /**
   * Adds a pod in a zone, of whose slots other gateways may hold some; see {@link #holdElsewhere}.
   */
  public Pod<P> addPod(String name, P target, String zone, int heldElsewhere, double now) {
    forgetEarlierPods();
    Pod<P> pod = ledger.addPod(name, target, zone, now);
    holdElsewhere(pod, heldElsewhere, now);
    return pod;
  }

  /** Sends the pod nothing new. It has drained when {@link Pod#inFlight} is 0. */
  public void drainPod(Pod<P> pod) {
    ledger.pods.setDraining(pod, true);
  }

  /** Undoes {@link #drainPod}. */
  public void resumePod(Pod<P> pod, double now) {
    forgetEarlierPods();
    ledger.pods.setDraining(pod, false);
    courier.sendWaiting(now);
  }

  /** The timeouts of pods that hung and went must not condemn those who wait for the next pod. */
  private void forgetEarlierPods() {
    if (ledger.pods.serving() == 0) {
      courier.timeNeeded.forget();
    }
  }

  /** Forgets the pod. Requests that it still holds end as usual. */
  public void removePod(Pod<P> pod) {
    ledger.pods.remove(pod);
  }

  /** Takes the pods over from another gateway, which may have used any of them until now. */
  public void takeOver(double now) {
    ledger.pods.all().forEach(pod -> pod.idleSince = now);
  }

  /** Sets how many of the pod's slots other gateways hold. They count towards its limit. */
  public void holdElsewhere(Pod<P> pod, int slots, double now) {
    pod.heldElsewhere = slots;
    ledger.pods.changed(pod);
    courier.sendWaiting(now);
  }

  /** Sets the reserve that each zone keeps from the others; see {@link SpillGuard}. */
  public void follow(SpillAdvice advice, double now) {
    ledger.pods.advice = advice;
    courier.sendWaiting(now);
  }

  /** When {@link #tick} next has work; infinite if never. Any other call can change it. */
  public double nextDeadline() {

    double next = Math.min(ledger.pods.nextDeadline(), batcher.nextDeadline());
    return Math.min(courier.nextTimeout(), next);
  }

  /** Does what has come due. Harmless at any other time. */
  public void tick(double now) {
    batcher.tick(now);
    courier.expire(now);
    ledger.pods.tick(now);
    courier.sendWaiting(now);
  }

  /**
   * Refuses what finds no free pod now, and all that comes later. Requests at pods end as usual.
   */
  public void close(double now) {
    admission.closed = true;
    batcher.flush(now);
    courier.sendWaiting(now);
  }

  /** Whether a request needs a new pod, so that the report should not wait for its second. */
  public boolean reportDue() {
    return admission.reportDue;
  }

  /** The load since the last report. */
  public LoadReport report(double now) {
    admission.reportDue = false;
    return ledger.report(settings, batcher.sizeLimit(), now);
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
}
