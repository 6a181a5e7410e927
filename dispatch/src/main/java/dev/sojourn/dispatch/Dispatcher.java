package dev.sojourn.dispatch;

import dev.sojourn.dispatch.State.AwaitingCaller;
import dev.sojourn.dispatch.State.Head;
import dev.sojourn.dispatch.State.Working;
import dev.sojourn.dispatch.limits.Allowance;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.limits.RateLimiter;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.dispatch.recording.ClassRecorder;
import dev.sojourn.dispatch.recording.OutcomeRecorder;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcome;
import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SpillAdvice;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides what happens to one function's requests: each goes to the least loaded pod with a free
 * slot, waits its turn in a bounded queue (see {@link Triage}), or is refused. Each ends in one
 * {@link RequestRecord}.
 *
 * <p>One thread owns a dispatcher. Times are seconds on any clock that never runs backwards. The
 * host calls {@link #tick} when {@link #nextDeadline} comes, and {@link #report} about once a
 * second. It ends each request that it was told to send with {@link #complete}, {@link #fail},
 * {@link #breakOff}, {@link #abandon} or {@link #retry}.
 *
 * @param <R> the host's request
 * @param <P> the host's way to reach a pod
 */
public final class Dispatcher<R, P> {
  /** The zone of a request or pod whose zone is not known. */
  public static final String NO_ZONE = PodPool.NO_ZONE;

  private final Lifecycle<R, P> tickets;
  private final PodPool<P> pods;
  private final Admission admission;
  private final Batcher<R, P> batcher;
  private final PodEvidence<P> evidence;
  private final TemplateEvidence<P> templates;
  private final Forwarder<R, P> forwarder;
  private DispatchSettings settings;

  /**
   * Whether the last stream to show it had nothing to say within its SLO, as a feed of
   * notifications has not. Such streams are no work, and must not fill the ordinary slots.
   */
  private boolean streamsBeginSilent;

  public Dispatcher(
      DispatchSettings settings, QueueBudget budget, Carrier<R, P> carrier, double now) {
    this.settings = settings;
    this.tickets = new Lifecycle<>(budget, now);
    this.pods = tickets.pods;
    this.admission = new Admission(tickets);
    this.batcher = new Batcher<>(tickets);
    this.evidence = new PodEvidence<>(pods, tickets.load);
    this.templates = new TemplateEvidence<>(tickets.load.tallies);
    this.forwarder = new Forwarder<>(carrier, tickets, batcher, admission, evidence, templates);
    configure(settings, now);
  }

  /** Takes effect at once. Requests beyond a lowered limit are left to finish. */
  public void configure(DispatchSettings changed, double now) {
    settings = changed;
    forwarder.timeout = changed.timeout();
    forwarder.order = changed.queueOrder();
    pods.configure(changed.podRules());
    tickets.load.configure(changed.split());
    tickets.load.configure(changed.sloLatency(), changed.classes(), changed.timeout());
    admission.rateLimiter.configure(changed.rateLimits(), now);
    batcher.configure(changed, now);
    forwarder.sendWaiting(now);
  }

  /**
   * Takes a request of the default class. The carrier may be called before this returns.
   *
   * @param bytes the memory that the request holds while it waits
   */
  public Ticket<R, P> arrive(R request, long bytes, double now) {
    return arrive(request, bytes, NO_ZONE, RequestRecord.DEFAULT_CLASS, now);
  }

  /** Takes a request that entered in the given zone. */
  public Ticket<R, P> arrive(R request, long bytes, String zone, String requestClass, double now) {
    Ticket<R, P> ticket = newTicket(request, bytes, 1, zone, requestClass, now);
    if (forwarder.admitted(ticket, admission.enter(ticket, now), now)) {
      boolean behind = tickets.waiting.anyFrom(ticket.zone, forwarder.order == QueueOrder.FIFO);
      Pod<P> pod = behind ? null : pods.free(ticket.zone);
      if (pod != null) {
        forwarder.send(ticket, pod, now);
      } else if (forwarder.admitted(ticket, admission.hold(ticket, settings), now)) {
        tickets.enqueue(ticket, now);
      }
    }
    return ticket;
  }

  /**
   * Takes a request that may be merged with others whose key is equal. It is always sent within a
   * batch, if only of one, and its own ticket serves only to {@link #abandon} it.
   */
  public Ticket<R, P> arriveBatchable(R request, long bytes, Object key, int rows, double now) {
    return arriveBatchable(request, bytes, key, rows, NO_ZONE, RequestRecord.DEFAULT_CLASS, now);
  }

  /** Takes a request that may be merged with others of its class and of its zone. */
  public Ticket<R, P> arriveBatchable(
      R request, long bytes, Object key, int rows, String zone, String requestClass, double now) {
    if (rows < 1) {
      throw new IllegalArgumentException("a request needs at least one row, not " + rows);
    }
    Ticket<R, P> ticket = newTicket(request, bytes, rows, zone, requestClass, now);
    if (forwarder.admitted(ticket, admission.enter(ticket, now), now)
        && forwarder.admitted(ticket, admission.hold(ticket, settings), now)) {
      batcher.add(ticket, List.of(key, ticket.zone, ticket.requestClass), now);
      forwarder.sendWaiting(now);
    }
    return ticket;
  }

  private Ticket<R, P> newTicket(
      R request, long bytes, int rows, String zone, String requestClass, double now) {
    return new Ticket<>(
        request, bytes, rows, tickets.load.classNamed(requestClass), pods.zoneFor(zone), now);
  }

  /** Counts a request that the host refused before it could arrive, as load and as a miss. */
  public void turnAway(String requestClass, double now) {
    ClassRecorder recorder = tickets.load.classNamed(requestClass);
    tickets.load.arrived(recorder, now);
    recorder.outcomes.refused(Refusal.GATEWAY_FULL);
    recorder.outcomes.judged(OutcomeRecorder.Verdict.MISSED);
  }

  /**
   * The head of the answer has come, so the timeout no longer refuses the request.
   *
   * @param untilFirstByte whether the SLO ends at the first byte, and the rest is a stream
   */
  public void respond(Ticket<R, P> ticket, boolean untilFirstByte, double now) {
    if (ticket.batch != null) {
      return;
    }
    tickets.respond(ticket, untilFirstByte ? Head.OF_STREAM : Head.OF_WHOLE_ANSWER);
    if (untilFirstByte && streamsBeginSilent && ticket.state instanceof Working<R, P> working) {
      pods.heardFrom(working.attempt().pod, now);
      tickets.stream(ticket, working, now);
      forwarder.sendWaiting(now);
    }
  }

  /** The first byte of the answer's body has come, or a WebSocket's handshake. */
  public void firstByte(Ticket<R, P> ticket, double now) {
    Attempt<P> attempt = ticket.state.attempt();
    if (attempt == null || ticket.ended() || !Double.isNaN(ticket.firstByte)) {
      return;
    }
    ticket.firstByte = ticket.elapsed(now);
    if (ticket.state instanceof AwaitingCaller<R, P> paused && paused.head() == Head.OF_STREAM) {
      tickets.resume(ticket, paused, now);
    }
    if (ticket.state instanceof Working<R, P> working && working.head() == Head.OF_STREAM) {
      templates.answered(ticket, Outcome.SERVED, now);
      served(ticket, attempt, now);
      tickets.stream(ticket, working, now);
    }
    if (ticket.isStream()) {
      streamsBeginSilent &= now - attempt.sentAt > ticket.requestClass.sloLatency();
      ticket.requestClass.outcomes.answeredAfter(ticket.firstByte);
      Verdicts.checkLate(ticket, now);
      forwarder.sendWaiting(now);
    }
  }

  /**
   * The pod has been waiting since the given time for a caller who is slow to send or to read. The
   * request's clock stands still until {@link #resume}, and it moves to a stream slot.
   */
  public void awaitCaller(Ticket<R, P> ticket, double since, double now) {
    if (ticket.batch == null && ticket.state instanceof Working<R, P> working) {
      tickets.awaitCaller(ticket, working, since, now);
      forwarder.sendWaiting(now);
    }
  }

  /** It is the pod's turn again. */
  public void resume(Ticket<R, P> ticket, double now) {
    if (ticket.state instanceof AwaitingCaller<R, P> paused) {
      tickets.resume(ticket, paused, now);
    }
  }

  /** The caller has left, but the pod works on, and its answer will still be told. */
  public void leave(Ticket<R, P> ticket, double now) {
    for (Ticket<R, P> request : ticket.requests()) {
      if (Double.isNaN(request.callerLeft)) {
        request.callerLeft = request.elapsed(now);
      }
    }
  }

  /** The pod has served the request in full, or a stream has ended. */
  public void complete(Ticket<R, P> ticket, double now) {
    complete(ticket, Answer.OK, now);
  }

  /** The pod has answered in full, or a stream has ended. */
  public void complete(Ticket<R, P> ticket, Answer answer, double now) {
    Attempt<P> attempt = ticket.state.attempt();
    if (attempt == null || ticket.ended()) {
      return;
    }
    resume(ticket, now);
    Outcome outcome = evidence.outcomeOf(answer, attempt);
    if (outcome != Outcome.SERVED) {
      evidence.notServed(ticket, attempt, outcome, now);
    } else if (ticket.state instanceof Working) {
      served(ticket, attempt, now);
    }
    forwarder.end(ticket, outcome, now);
  }

  private void served(Ticket<R, P> ticket, Attempt<P> attempt, double now) {
    evidence.served(ticket, attempt, now);
    if (attempt.pod.isStable()) {
      ticket.requestClass.timeNeeded.answeredAfter(attempt.seconds(now));
    }
    if (ticket.batch != null) {
      batcher.answered(ticket, attempt, now);
    }
  }

  /** The request failed after the pod may have seen it, and is therefore not sent again. */
  public void fail(Ticket<R, P> ticket, double now) {
    forwarder.end(ticket, Outcome.FAILED, now);
  }

  /**
   * Fails a request whose connection broke. A dying pod still accepts connections for a moment, so
   * it is passed over as in {@link #retry}.
   */
  public void breakOff(Ticket<R, P> ticket, double now) {
    Attempt<P> attempt = ticket.state.attempt();
    if (attempt != null && !ticket.ended()) {
      evidence.brokeOff(attempt, now);
    }
    fail(ticket, now);
  }

  /** The caller has gone. The request leaves the queue or its batch, or frees its slot. */
  public void abandon(Ticket<R, P> ticket, double now) {
    forwarder.end(ticket, Outcome.ABANDONED, now);
  }

  /** Gives up a request without a record, because another gateway takes it over. */
  public void withdraw(Ticket<R, P> ticket, double now) {
    ticket.requests().forEach(request -> forwarder.release(request, now));
    forwarder.sendWaiting(now);
  }

  /**
   * The request never reached its pod. It keeps its place and its timeout, and that pod is passed
   * over for a quarter of a second.
   */
  public void retry(Ticket<R, P> ticket, double now) {
    resume(ticket, now);
    if (ticket.state instanceof Working<R, P> working) {
      pods.rest(working.attempt().pod, now);
      tickets.release(ticket, now);
      tickets.requeue(ticket, now);
      forwarder.sendWaiting(now);
    }
  }

  /** The pod rejected a batch. Its halves are sent again, to find the request that is at fault. */
  public void bisect(Ticket<R, P> ticket, double now) {
    if (ticket.state instanceof Working && ticket.batch != null) {
      tickets.release(ticket, now);
      batcher.halve(ticket, now);
      forwarder.sendWaiting(now);
    }
  }

  /** Adds a pod that can answer now. Waiting requests may be sent to it before this returns. */
  public Pod<P> addPod(String name, P target, double now) {
    return addPod(name, target, NO_ZONE, "", 0, now);
  }

  /**
   * Adds a pod in a zone, of whose slots other gateways may hold some; see {@link #holdElsewhere}.
   */
  public Pod<P> addPod(
      String name, P target, String zone, String revision, int heldElsewhere, double now) {
    forgetEarlierPods();
    Pod<P> pod = pods.add(name, target, zone, revision, now);
    holdElsewhere(pod, heldElsewhere, 0, now);
    return pod;
  }

  /** Sends the pod nothing new. It has drained when {@link Pod#inFlight} is 0. */
  public void drainPod(Pod<P> pod) {
    pods.drain(pod);
  }

  /** Undoes {@link #drainPod}. */
  public void resumePod(Pod<P> pod, double now) {
    forgetEarlierPods();
    pods.resume(pod, now);
    forwarder.sendWaiting(now);
  }

  /** The timeouts of pods that hung and went must not condemn those who wait for the next pod. */
  private void forgetEarlierPods() {
    if (pods.serving() == 0) {
      tickets.load.classes().forEach(kind -> kind.timeNeeded.forget());
    }
  }

  /** Forgets the pod. Requests that it still holds end as usual. */
  public void removePod(Pod<P> pod) {
    pods.remove(pod);
  }

  /** Takes the pods over from another gateway, which may have used any of them until now. */
  public void takeOver(double now) {
    pods.takeOver(now);
  }

  /**
   * Sets the pod's slots that no ticket of this dispatcher holds. They count towards its limit.
   *
   * @param slots those of other gateways, which may be streams
   * @param overdue those of requests that timed out while the pod works on
   */
  public void holdElsewhere(Pod<P> pod, int slots, int overdue, double now) {
    pods.holdElsewhere(pod, slots, overdue);
    forwarder.sendWaiting(now);
  }

  /**
   * Keeps to a part of the limits, as other gateways use the rest.
   *
   * @param slotsByPod by name; {@link Pod#UNSHARED} for a pod that is this dispatcher's alone
   * @param rateShare of each rate limit, from 0 to 1
   */
  public void share(ToIntFunction<String> slotsByPod, double rateShare, double now) {
    pods.share(slotsByPod);
    admission.rateLimiter.share(rateShare, now);
    forwarder.sendWaiting(now);
  }

  public RateLimiter rateLimiter() {
    return admission.rateLimiter;
  }

  public List<Pod<P>> pods() {
    return pods.all();
  }

  /**
   * The requests that a pod is given at once: its limit, or less if they would only share a core.
   */
  public int slotsPerPod() {
    return pods.slotsPerPod();
  }

  public boolean hasFreeSlot() {
    return pods.freeSlots() > 0;
  }

  /** Sets the reserve that each zone keeps from the others; see {@link SpillGuard}. */
  public void follow(SpillAdvice advice, double now) {
    pods.follow(advice);
    forwarder.sendWaiting(now);
  }

  /** When {@link #tick} next has work; infinite if never. Any other call can change it. */
  public double nextDeadline() {
    double next = Math.min(pods.nextDeadline(), batcher.nextDeadline());
    return Math.min(forwarder.nextTimeout(), next);
  }

  /** Does what has come due. Harmless at any other time. */
  public void tick(double now) {
    batcher.tick(now);
    forwarder.expire(now);
    pods.tick(now);
    forwarder.sendWaiting(now);
  }

  /**
   * Refuses what finds no free pod now, and all that comes later. Requests at pods end as usual.
   */
  public void close(double now) {
    admission.closed = true;
    batcher.flush(now);
    forwarder.sendWaiting(now);
  }

  /** Whether a request needs a new pod, so that the report should not wait for its second. */
  public boolean reportDue() {
    return admission.reportDue;
  }

  /**
   * The load since the last report. It first reviews the open requests and the pods, so waiting
   * requests may be sent before this returns.
   */
  public LoadReport report(double now) {
    admission.reportDue = false;
    evidence.reviewSharing(settings, tickets.waiting.lateSize() > 0, now);
    tickets.waiting.forEach(ticket -> review(ticket, now));
    tickets.running.forEach(ticket -> review(ticket, now));
    pods.review(now);
    forwarder.sendWaiting(now);
    return tickets.load.drain(
        pods,
        settings.prefersZones() ? pods.slotsPerPod() : null,
        batcher.sizeLimit(),
        tickets.countLate(now),
        now);
  }

  private void review(Ticket<R, P> ticket, double now) {
    ticket.requests().forEach(request -> Verdicts.checkLate(request, now));
    if (ticket.state instanceof Working<R, P> working) {
      if (working.head() == Head.OF_STREAM
          && evidence.isSilent(ticket, working.attempt(), settings.timeout(), now)) {
        streamsBeginSilent = true;
        tickets.stream(ticket, working, now);
      } else {
        evidence.stillOpen(ticket, working.attempt(), now);
        templates.stillOpen(ticket, working.attempt(), now);
      }
    }
  }

  /** Null if the function has no rate limit. */
  public @Nullable Allowance allowance(double now) {
    return admission.rateLimiter.allowance(now);
  }

  /** Requests that no pod has yet, gathering ones included. */
  public int waiting() {
    return tickets.space.requests();
  }

  /** Slots held, streams included. */
  public int inFlight() {
    return tickets.load.occupancy.inFlight();
  }
}
