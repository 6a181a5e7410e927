package dev.sojourn.dispatch;

import dev.sojourn.dispatch.Ticket.State;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.PodLoad;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Moves tickets between their states, so that slots, lines and the report always agree. */
final class Ledger<R, P> {
  final PodPool<P> pods = new PodPool<>();
  final WaitingLines<R, P> waiting = new WaitingLines<>();
  final TicketLine<R, P> running = new TicketLine<>();
  final QueueSpace space;
  final ArrivalRecorder arrivals = new ArrivalRecorder();
  final OutcomeRecorder outcomes = new OutcomeRecorder();
  final ServiceRecorder service = new ServiceRecorder();
  final OccupancyRecorder occupancy = new OccupancyRecorder();
  final SpillRecorder spill = new SpillRecorder();
  final BatchRecorder batches = new BatchRecorder();
  private double intervalStart;

  Ledger(QueueBudget budget, double now) {
    this.space = new QueueSpace(budget);
    this.intervalStart = now;
  }

  /** A function's only pod is timed from the start, or sparse traffic would never be. */
  Pod<P> addPod(String name, P target, String zone, double now) {
    Pod<P> pod = pods.add(name, target, zone, now);
    pod.untried = pods.serving() > 1 && service.anyAnswer();
    return pod;
  }

  void countArrival(double now) {
    arrivals.add(now - intervalStart);
  }

  /** The ticket must have taken its queue space. */
  void enqueue(Ticket<R, P> ticket, double now) {
    ticket.state = State.WAITING;
    ticket.pod = null;
    waiting.add(ticket);
    occupancy.change(ticket.count(), 0, 0, now);
  }

  /** Queues a ticket that was admitted before, whether or not there is space. */
  void requeue(Ticket<R, P> ticket, double now) {
    space.take(ticket.count(), ticket.bytes);
    enqueue(ticket, now);
  }

  /** Moves a batch to the place of its oldest remaining request. */
  void redate(Ticket<R, P> ticket, double arrivedAt) {
    boolean moved = ticket.arrivedAt != arrivedAt;
    ticket.arrivedAt = arrivedAt;
    if (moved && ticket.state == State.WAITING) {
      waiting.remove(ticket);
      waiting.add(ticket);
    } else if (moved && ticket.state == State.RUNNING) {
      running.remove(ticket);
      running.add(ticket);
    }
  }

  void start(Ticket<R, P> ticket, Pod<P> pod, double now) {
    service.account(pod, now);
    pod.requests++;
    ticket.warmsUp = pod.untried;
    pod.warmUps += ticket.warmsUp ? 1 : 0;
    pods.changed(pod);
    ticket.state = State.RUNNING;
    ticket.pod = pod;
    ticket.sentAt = now;
    ticket.podShareAtSend = pod.share;
    running.add(ticket);
    occupancy.change(0, 1, 0, now);
  }

  void startStream(Ticket<R, P> ticket, double now) {
    Pod<P> pod = Objects.requireNonNull(ticket.pod);
    stopRunning(ticket, pod, now);
    pod.streams++;
    ticket.state = State.STREAMING;
    occupancy.change(0, 0, 1, now);
  }

  /** Gives back whatever the ticket holds. */
  void release(Ticket<R, P> ticket, double now) {
    switch (ticket.state) {
      case WAITING -> {
        waiting.remove(ticket);
        space.release(ticket.count(), ticket.bytes);
        occupancy.change(-ticket.count(), 0, 0, now);
      }
      case RUNNING -> {
        Pod<P> pod = Objects.requireNonNull(ticket.pod);
        stopRunning(ticket, pod, now);
        freeSlot(pod, 0, now);
      }
      case STREAMING -> freeSlot(Objects.requireNonNull(ticket.pod), 1, now);
      case GATHERING, IN_BATCH, ENDED -> {}
    }
    ticket.state = State.ENDED;
  }

  private void stopRunning(Ticket<R, P> ticket, Pod<P> pod, double now) {
    service.account(pod, now);
    pod.requests--;
    pod.warmUps -= ticket.warmsUp ? 1 : 0;
    running.remove(ticket);
  }

  private void freeSlot(Pod<P> pod, int streams, double now) {
    pod.streams -= streams;
    pod.idleSince = now;
    pods.changed(pod);
    occupancy.change(0, -1, -streams, now);
  }

  LoadReport report(DispatchSettings settings, int batchSizeLimit, double now) {
    List<PodLoad> loads = new ArrayList<>(pods.all().size());
    for (Pod<P> pod : pods.all()) {
      service.account(pod, now);
      loads.add(pod.drainLoad(now));
    }
    double interval = now - intervalStart;
    intervalStart = now;
    return new LoadReport(
        interval,
        arrivals.drain(),
        occupancy.drain(interval, now),
        outcomes.drain(),
        service.drain(),
        batches.drain(batchSizeLimit),
        loads,
        settings.prefersZones() ? spill.drain(pods, settings.slotsPerPod()) : null,
        List.of(),
        List.of(),
        true);
  }
}
