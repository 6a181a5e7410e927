package dev.sojourn.dispatch;

import static java.util.Objects.requireNonNull;

import dev.sojourn.dispatch.State.AwaitingCaller;
import dev.sojourn.dispatch.State.Head;
import dev.sojourn.dispatch.State.Streaming;
import dev.sojourn.dispatch.State.Waiting;
import dev.sojourn.dispatch.State.Working;
import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.dispatch.limits.QueueSpace;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.dispatch.pods.PodPool;
import dev.sojourn.dispatch.queue.Line;
import dev.sojourn.dispatch.queue.WaitingLines;
import dev.sojourn.dispatch.recording.LoadRecorder;

/** Moves tickets between their {@linkplain State states}, so that slots, lines and counts agree. */
final class Lifecycle<R, P> {
  final PodPool<P> pods = new PodPool<>();
  final WaitingLines<Ticket<R, P>> waiting = new WaitingLines<>(Ticket::latestStart);

  /** Tickets at pods whose clocks run and whose timeouts have not passed. */
  final Line<Ticket<R, P>> running = new Line<>();

  final QueueSpace space;
  final LoadRecorder load;

  Lifecycle(QueueBudget budget, double now) {
    this.space = new QueueSpace(budget);
    this.load = new LoadRecorder(now);
  }

  /** The ticket must have taken its queue space. */
  void enqueue(Ticket<R, P> ticket, double now) {
    ticket.state = new Waiting<>();
    waiting.add(ticket, ticket.zone, ticket.requestClass.index);
    load.occupancy.change(ticket.count(), 0, 0, now);
  }

  /** Queues a ticket that was admitted before, whether or not there is space. */
  void requeue(Ticket<R, P> ticket, double now) {
    space.take(ticket.count(), ticket.bytes);
    enqueue(ticket, now);
  }

  /** The waiting requests that can no longer be on time. It walks them, so it is for reports. */
  int countLate(double now) {
    int[] late = {0};
    waiting.sortOutLate(now);
    waiting.forEachLate(ticket -> late[0] += ticket.count());
    return late[0];
  }

  /** Moves a batch to the place of its oldest remaining request. */
  void redate(Ticket<R, P> ticket, double arrivedAt) {
    boolean moved = ticket.arrivedAt != arrivedAt;
    ticket.arrivedAt = arrivedAt;
    if (moved && ticket.state instanceof Waiting) {
      waiting.remove(ticket);
      waiting.add(ticket, ticket.zone, ticket.requestClass.index);
    } else if (moved && ticket.state instanceof Working) {
      running.remove(ticket);
      running.add(ticket);
    }
  }

  void start(Ticket<R, P> ticket, Pod<P> pod, double now) {
    boolean spilled = !ticket.zone.equals(PodPool.NO_ZONE) && !ticket.zone.equals(pod.zoneName());
    boolean crowded = pods.isCrowded(pod, load.occupancy.working());
    pods.take(pod);
    work(ticket, new Attempt<>(pod, spilled || crowded, now), Head.PENDING, now);
    load.occupancy.change(0, 1, 0, now);
  }

  private void work(Ticket<R, P> ticket, Attempt<P> attempt, Head head, double now) {
    attempt.pod.account(now, load);
    attempt.startWork(now);
    pods.changeWork(attempt.pod, ticket.requestClass.index, attempt.timed, 1, now);
    ticket.state = new Working<>(attempt, head);
    running.add(ticket);
  }

  /** Takes the head of the answer. Tickets that are not at a pod stay as they are. */
  void respond(Ticket<R, P> ticket, Head head) {
    if (ticket.state instanceof Working<R, P> working) {
      ticket.state = new Working<>(working.attempt(), head);
    } else if (ticket.state instanceof AwaitingCaller<R, P> paused) {
      ticket.state = new AwaitingCaller<>(paused.attempt(), head, paused.since());
    }
  }

  void awaitCaller(Ticket<R, P> ticket, Working<R, P> working, double since, double now) {
    double from = Math.max(since, working.attempt().sentAt + ticket.callerSeconds);
    running.remove(ticket);
    toStreamSlot(ticket, working.attempt(), now - from, now);
    ticket.state = new AwaitingCaller<>(working.attempt(), working.head(), from);
  }

  void resume(Ticket<R, P> ticket, AwaitingCaller<R, P> paused, double now) {
    ticket.callerSeconds += now - paused.since();
    pods.changeStreams(paused.attempt().pod, -1, now);
    load.occupancy.change(0, 0, -1, now);
    work(ticket, paused.attempt(), paused.head(), now);
  }

  void stream(Ticket<R, P> ticket, Working<R, P> working, double now) {
    toStreamSlot(ticket, working.attempt(), 0, now);
    ticket.state = new Streaming<>(working.attempt(), working.head());
  }

  private void toStreamSlot(Ticket<R, P> ticket, Attempt<P> attempt, double idle, double now) {
    stopWork(ticket, attempt, idle, now);
    pods.changeStreams(attempt.pod, 1, now);
    load.occupancy.change(0, 0, 1, now);
  }

  private void stopWork(Ticket<R, P> ticket, Attempt<P> attempt, double idle, double now) {
    attempt.pod.account(now, load);
    attempt.stopWork(idle, now);
    pods.changeWork(attempt.pod, ticket.requestClass.index, attempt.timed, -1, now);
  }

  /** Gives back whatever the ticket holds. */
  void release(Ticket<R, P> ticket, double now) {
    State<R, P> state = ticket.state;
    if (state instanceof Waiting) {
      waiting.remove(ticket);
      space.release(ticket.count(), ticket.bytes);
      load.occupancy.change(-ticket.count(), 0, 0, now);
    } else if (state instanceof Working<R, P> working) {
      stopWork(ticket, working.attempt(), 0, now);
      load.occupancy.change(0, -1, 0, now);
    } else if (state instanceof Streaming || state instanceof AwaitingCaller) {
      pods.changeStreams(requireNonNull(ticket.pod()), -1, now);
      load.occupancy.change(0, -1, -1, now);
    }
    Attempt<P> attempt = state.attempt();
    if (attempt != null && (state instanceof Streaming || ticket.callerSeconds > 0)) {
      ticket
          .requestClass
          .service(attempt.pod)
          .heldStreamSlot(now - attempt.sentAt - attempt.seconds(now));
    }
    running.remove(ticket);
    ticket.state = new State.Ended<>(attempt);
  }
}
