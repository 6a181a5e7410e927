package dev.sojourn.dispatch;

import dev.sojourn.dispatch.batch.BatchSchedule;
import dev.sojourn.dispatch.batch.BatchSettings;
import dev.sojourn.reports.BatchLoad;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gathers requests with equal keys into batches. A batch joins the queue when it is due, and takes
 * more requests until it is full or a pod has it.
 */
final class Batcher<R, P> {
  /** The most bytes that merging may bring a batch to. */
  static final long MAX_BYTES = 4L << 20;

  private final Lifecycle<R, P> tickets;
  private final Map<Object, Ticket<R, P>> open = new HashMap<>();
  private final NavigableSet<Ticket<R, P>> gathering =
      new TreeSet<>(
          Comparator.<Ticket<R, P>>comparingDouble(ticket -> batchOf(ticket).dueAt)
              .thenComparingLong(ticket -> batchOf(ticket).serial));
  private @Nullable BatchSchedule schedule;
  private long made;
  private boolean byDeadline;

  Batcher(Lifecycle<R, P> tickets) {
    this.tickets = tickets;
  }

  void configure(DispatchSettings settings, double now) {
    byDeadline = settings.queueOrder() == QueueOrder.DEADLINE;
    BatchSettings batching = settings.batching();
    double latency = Math.min(settings.sloLatency(), settings.timeout());
    if (schedule == null
        || !schedule.settings().equals(batching)
        || schedule.sloLatency() != latency) {
      schedule = batching == null ? null : new BatchSchedule(batching, latency, now);
      flush(now);
    }
  }

  int sizeLimit() {
    return schedule == null ? 0 : schedule.limit();
  }

  /** The request must have taken its queue space. Without batching it makes a batch of one. */
  void add(Ticket<R, P> request, Object key, double now) {
    Ticket<R, P> ticket = open.get(key);
    if (ticket != null && (!hasRoom(ticket, request) || wouldMakeLate(ticket, now))) {
      makeDue(ticket, now);
      ticket = null;
    }
    if (ticket == null) {
      ticket = newBatch(request, key);
      ticket.state = new State.Gathering<>();
      open.put(key, ticket);
    }
    join(ticket, request);
    if (ticket.state instanceof State.Waiting) {
      tickets.load.occupancy.change(1, 0, 0, now);
      return;
    }
    gathering.remove(ticket);
    int pods = tickets.pods.serving();
    double gatherTime =
        schedule == null
            ? 0
            : schedule.gatherTime(ticket.rows, pods, tickets.load.occupancy.working() >= pods);
    // The schedule aims at the function's SLO, and a class may have less time than that.
    double lessTime =
        schedule == null
            ? 0
            : Math.max(0, schedule.sloLatency() - ticket.requestClass.sloLatency());
    batchOf(ticket).dueAt =
        ticket.arrivedAt + Math.max(0, gatherTime - BatchLoad.LATENCY_AIM * lessTime);
    gathering.add(ticket);
    tick(now);
  }

  double nextDeadline() {
    return gathering.isEmpty() ? Double.POSITIVE_INFINITY : batchOf(gathering.first()).dueAt;
  }

  void tick(double now) {
    while (!gathering.isEmpty() && nextDeadline() <= now) {
      makeDue(gathering.first(), now);
    }
  }

  /** Queues every batch as it is. */
  void flush(double now) {
    while (!gathering.isEmpty()) {
      makeDue(gathering.first(), now);
    }
    open.clear();
  }

  /** Lets no more requests join. */
  void seal(Ticket<R, P> ticket) {
    Batch<R, P> batch = batchOf(ticket);
    open.remove(batch.key, ticket);
    for (Ticket<R, P> member : batch.members) {
      member.gathered = Math.max(0, batch.dueAt - member.arrivedAt);
      member.batchSize = batch.members.size();
    }
  }

  /** Takes a request out of its batch, which ends with its last request. */
  void remove(Ticket<R, P> request, Ticket<R, P> ticket, double now) {
    Batch<R, P> batch = batchOf(ticket);
    batch.members.remove(request);
    request.state = new State.Ended<>(ticket.state.attempt());
    ticket.bytes -= request.bytes;
    ticket.rows -= request.rows;
    if (!(ticket.state instanceof State.Working)) {
      tickets.space.release(1, request.bytes);
      tickets.load.occupancy.change(ticket.state instanceof State.Waiting ? -1 : 0, 0, 0, now);
    }
    if (batch.members.isEmpty()) {
      gathering.remove(ticket);
      seal(ticket);
      tickets.release(ticket, now);
    } else {
      tickets.redate(ticket, batch.members.getFirst().arrivedAt);
    }
  }

  /** Queues the two halves of a batch that has been released. */
  void halve(Ticket<R, P> whole, double now) {
    List<Ticket<R, P>> members = List.copyOf(batchOf(whole).members);
    batchOf(whole).members.clear();
    int size = (members.size() + 1) / 2;
    for (int from = 0; from < members.size(); from += size) {
      Ticket<R, P> half = newBatch(members.get(from), batchOf(whole).key);
      members.subList(from, Math.min(from + size, members.size())).forEach(m -> join(half, m));
      batchOf(half).dueAt = now;
      tickets.requeue(half, now);
    }
  }

  /** Learns from a batch that its pod has just answered. */
  void answered(Ticket<R, P> ticket, Attempt<P> attempt, double now) {
    Batch<R, P> batch = batchOf(ticket);
    if (attempt.timed) {
      tickets
          .load
          .batches(attempt.pod)
          .add(batch.members.size(), ticket.rows, now - attempt.sentAt);
    }
    if (schedule != null && ticket.cold) {
      // The wait for a pod to start says nothing about batch sizes.
      schedule.answered(ticket.rows, now - attempt.sentAt, attempt.share(), now);
    } else if (schedule != null) {
      schedule.answered(ticket.rows, now - batch.dueAt, attempt.share(), now);
      int slow = 0;
      for (Ticket<R, P> member : batch.members) {
        slow += schedule.isSlow(now - member.arrivedAt) ? 1 : 0;
      }
      schedule.optimize(ticket.rows, batch.members.size(), slow, now);
    }
  }

  private boolean hasRoom(Ticket<R, P> ticket, Ticket<R, P> request) {
    return schedule != null
        && request.rows <= schedule.capacity() - ticket.rows
        && request.bytes <= MAX_BYTES - ticket.bytes;
  }

  /**
   * Whether the batch is late and waits behind others, where a batch of its own could be on time.
   * While there is no pod nothing is on time, and full batches clear the backlog soonest.
   */
  private boolean wouldMakeLate(Ticket<R, P> ticket, double now) {
    return byDeadline
        && ticket.state instanceof State.Waiting
        && tickets.waiting.size() > 1
        && tickets.pods.serving() > 0
        && ticket.requestClass.slack() > 0
        && ticket.latestStart() < now;
  }

  private void makeDue(Ticket<R, P> ticket, double now) {
    if (gathering.remove(ticket)) {
      batchOf(ticket).dueAt = now;
      tickets.enqueue(ticket, now);
    }
  }

  private Ticket<R, P> newBatch(Ticket<R, P> first, Object key) {
    Ticket<R, P> ticket =
        new Ticket<>(first.request(), 0, 0, first.requestClass, first.zone, first.arrivedAt);
    ticket.batch = new Batch<>(key, made++);
    return ticket;
  }

  private void join(Ticket<R, P> ticket, Ticket<R, P> request) {
    batchOf(ticket).members.add(request);
    request.state = new State.InBatch<>(ticket);
    ticket.rows += request.rows;
    ticket.bytes += request.bytes;
    ticket.cold |= request.cold;
  }

  private static <R, P> Batch<R, P> batchOf(Ticket<R, P> ticket) {
    return Objects.requireNonNull(ticket.batch);
  }
}
