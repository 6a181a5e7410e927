package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.Route;
import dev.sojourn.crds.RouteClass;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.DispatchSettings;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.dispatch.lease.LeaseNote;
import dev.sojourn.dispatch.lease.Leasing;
import dev.sojourn.dispatch.lease.PeerView;
import dev.sojourn.dispatch.pods.Pod;
import dev.sojourn.gateway.batch.Inference;
import dev.sojourn.gateway.http.Alarm;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Refusal;
import dev.sojourn.reports.RequestRecord;
import dev.sojourn.reports.SpillAdvice;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs one function's dispatcher, and does what it decides. Any thread may call it; see {@link
 * QueueLock}.
 */
final class FunctionQueue implements Carrier<Call, RoutedPod> {
  /** What the queue needs of the rest of the gateway. */
  interface Surroundings {

    /** Takes back a call that has not reached a pod, as the home is elsewhere now. */
    void reroute(Call call);

    /** The other gateways should hear at once what this one holds or grants. */
    void announce();

    void reportDue();
  }

  private final PodRoster pods;
  final QueueLock lock;
  private final Transport transport;
  private final Surroundings surroundings;
  private final Dispatcher<Call, RoutedPod> dispatcher;
  private final Set<Call> waiting = new LinkedHashSet<>();
  private final OverdueSlots overdue;
  private final ZoneReserve reserve;
  private final FunctionMeters meters;
  private final Leasing leasing;
  private final String gateway;
  private volatile Route route;
  private volatile boolean lessee;
  private long announcedSerial;
  private Alarm alarm = Alarm.NONE;
  private double alarmAt = Double.POSITIVE_INFINITY;

  FunctionQueue(Shared shared, Route route, FunctionMeters meters, Surroundings surroundings) {
    this.transport = shared.threads().first();
    this.lock = new QueueLock(transport, this::tickLeases, this::setAlarm);
    this.gateway = shared.name();
    this.surroundings = surroundings;
    this.meters = meters;
    this.route = route;
    this.dispatcher = new Dispatcher<>(RouteSettings.of(route), shared.queue(), this, lock.now());
    this.leasing =
        new Leasing(
            gateway,
            dispatcher,
            RouteSettings.of(route),
            1 - route.sloQuantile(),
            System.nanoTime());
    this.pods = new PodRoster(shared.threads(), lock, dispatcher);
    this.overdue = new OverdueSlots(pods);
    this.reserve = new ZoneReserve(transport, this::followAdvice);
  }

  void configure(Route changed) {
    lock.change(
        () -> {
          route = changed;
          DispatchSettings settings = RouteSettings.of(route);
          leasing.configure(settings, 1 - route.sloQuantile(), lock.now());
          dispatcher.configure(settings, lock.now());
          followLeases();
        });
  }

  /** Returns false, and leaves the call alone, if it is for another gateway to serve. */
  boolean offer(Call call) {
    RouteClass own = classOf(call.exchange);
    String name = own == null ? RequestRecord.DEFAULT_CLASS : own.name();
    call.until = own == null ? route.until() : own.until();
    return lock.compute(
        () -> {
          boolean taken = leasing.mayServe(lock.now());
          if (taken) {
            arrive(call, name);
          }
          return taken;
        });
  }

  private void arrive(Call call, String requestClass) {
    Inference inference = call.inference;
    track(
        inference == null
            ? dispatcher.arrive(call, call.weight, call.zone, requestClass, lock.now())
            : dispatcher.arriveBatchable(
                call,
                call.weight,
                inference.key(),
                inference.rows(),
                call.zone,
                requestClass,
                lock.now()));
  }

  /** Counts a request that the gateway has refused before it could be queued. */
  void turnAway(Exchange exchange) {
    RouteClass own = classOf(exchange);
    turnAway(own == null ? RequestRecord.DEFAULT_CLASS : own.name());
  }

  void turnAway(String requestClass) {
    lock.change(() -> dispatcher.turnAway(requestClass, lock.now()));
    meters.turnedAway(requestClass);
  }

  /** Null for a function without classes, whose requests need not pay for a lookup. */
  private @Nullable RouteClass classOf(Exchange exchange) {
    Route current = route;
    return current.requestClasses().isEmpty()
        ? null
        : current.classOf(exchange.head().method().name(), exchange.head().uri());
  }

  private void track(Ticket<Call, RoutedPod> ticket) {
    if (!ticket.ended() && ticket.pod() == null) {
      ticket.request().ticket = ticket;
      waiting.add(ticket.request());
      pods.probeWhileRequestsWait();
      if (dispatcher.reportDue()) {
        lock.afterwards(transport, surroundings::reportDue);
      }
    }
  }

  @Override
  public void send(Ticket<Call, RoutedPod> ticket, RoutedPod pod) {
    List<Ticket<Call, RoutedPod>> requests = ticket.requests();
    for (Ticket<Call, RoutedPod> request : requests) {
      stopWaiting(request.request());
      request.request().ticket = request;
      request.request().carriedBy = ticket;
      request.request().merged = requests.size() > 1;
    }
    // The callers' time may end sooner; see OverdueSlots.
    double timeout = route.timeoutSeconds();
    double deadline = lock.now() + timeout;
    Call oldest = requests.get(0).request();
    Transport thread = oldest.exchange.transport();
    if (requests.size() == 1) {
      oldest.ticket = ticket;
      lock.afterwards(thread, () -> oldest.forward(pod.upstreams.on(thread), deadline, timeout));
    } else {
      var batch = new BatchCall(this, ticket, requests.stream().map(Ticket::request).toList());
      lock.afterwards(thread, () -> batch.send(pod.upstreams.on(thread), deadline));
    }
  }

  @Override
  public void refuse(Ticket<Call, RoutedPod> ticket, Refusal cause) {
    Call call = ticket.request();
    stopWaiting(call);
    Ticket<Call, RoutedPod> carrier = call.carriedBy;
    if (cause == Refusal.POD_TIMEOUT && carrier != null && carrier.ended()) {
      overdue.hold(carrier);
    }
    ErrorReply error =
        cause == Refusal.RATE_LIMITED
            ? ErrorReplies.rateLimited(requireNonNull(dispatcher.allowance(ticket.arrivedAt())))
            : ErrorReplies.of(cause);
    lock.afterwards(call.exchange.transport(), () -> call.refuse(error));
    slotFreed();
  }

  @Override
  public void ended(Ticket<Call, RoutedPod> ticket, RequestRecord record) {
    ticket.request().recorded(record, ticket.arrivedAt());
    meters.ended(record);
  }

  private void stopWaiting(Call call) {
    if (!waiting.isEmpty()) {
      waiting.remove(call);
    }
  }

  void unreached(Ticket<Call, RoutedPod> ticket) {
    lock.change(
        () -> {
          pods.unreachable(requireNonNull(ticket.pod()).target());
          sendAgain(ticket, () -> dispatcher.retry(ticket, lock.now()));
        });
  }

  void bisect(Ticket<Call, RoutedPod> ticket) {
    lock.change(() -> sendAgain(ticket, () -> dispatcher.bisect(ticket, lock.now())));
  }

  private void sendAgain(Ticket<Call, RoutedPod> ticket, Runnable requeue) {
    overdue.release(ticket);
    List<Ticket<Call, RoutedPod>> requests = ticket.ended() ? List.of() : ticket.requests();
    if (leasing.isHome()) {
      requeue.run();
      requests.forEach(this::track);
    } else {
      requests.forEach(request -> passOn(request.request()));
      slotFreed();
    }
  }

  void callerLeft(Ticket<Call, RoutedPod> ticket) {
    lock.change(() -> dispatcher.leave(ticket, lock.now()));
  }

  void awaitCaller(Ticket<Call, RoutedPod> ticket, double since, double now) {
    lock.change(now, () -> dispatcher.awaitCaller(ticket, since, lock.now()));
  }

  void resume(Ticket<Call, RoutedPod> ticket, double now) {
    lock.change(now, () -> dispatcher.resume(ticket, lock.now()));
  }

  void responded(Ticket<Call, RoutedPod> ticket, boolean untilFirstByte, double now) {
    lock.change(now, () -> dispatcher.respond(ticket, untilFirstByte, lock.now()));
  }

  void firstByte(Ticket<Call, RoutedPod> ticket, double now) {
    lock.change(now, () -> dispatcher.firstByte(ticket, lock.now()));
  }

  void answered(Ticket<Call, RoutedPod> ticket, Answer answer, double now) {
    lock.change(
        now,
        () -> {
          dispatcher.complete(ticket, answer, lock.now());
          released(ticket);
        });
  }

  /** Without an error, it was the caller who left. */
  void broken(Ticket<Call, RoutedPod> ticket, @Nullable ErrorReply error) {
    lock.change(
        () -> {
          stopWaiting(ticket.request());
          if (error == null) {
            dispatcher.abandon(ticket, lock.now());
          } else if (error.equals(ErrorReply.BROKEN_REPLY)) {
            dispatcher.breakOff(ticket, lock.now());
          } else {
            dispatcher.fail(ticket, lock.now());
          }
          released(ticket);
        });
  }

  /** The pod is done with a call that had ended before, as by its timeout. */
  void endOverdue(Call call) {
    lock.change(
        () -> {
          if (call.carriedBy != null && call.carriedBy.ended()) {
            released(call.carriedBy);
          }
        });
  }

  /** The pod is done with the request or batch, or has been given up on. */
  private void released(Ticket<Call, RoutedPod> ticket) {
    overdue.release(ticket);
    Pod<RoutedPod> pod = ticket.pod();
    if (pod != null && (pod.cap() == 0 || pod.ownSlots() > pod.cap())) {
      lock.afterwards(transport, pod.target().upstreams::makeRoom);
    }
    slotFreed();
  }

  /** What a lessee frees stays within its lease, and is no news. */
  private void slotFreed() {
    if (!leasing.isHome() && !leasing.isLessee()) {
      surroundings.announce();
    }
  }

  /** Once this has returned, no call begins here unless this is the home or has a lease. */
  void follow(PeerView view, Map<String, Integer> heldElsewhere) {
    lock.change(
        () -> {
          boolean wasHome = leasing.isHome();
          boolean home = gateway.equals(view.home());
          // Slots pass between leases and the count of others' requests, and must be in one
          // throughout.
          pods.setHeldElsewhere(
              home ? larger(pods.heldElsewhere(), heldElsewhere) : pods.heldElsewhere());
          leasing.update(view, lock.now());
          pods.setHeldElsewhere(home ? heldElsewhere : Map.of());
          if (home && !wasHome) {
            dispatcher.takeOver(lock.now());
          }
          followLeases();
        });
  }

  private static Map<String, Integer> larger(Map<String, Integer> one, Map<String, Integer> other) {
    var larger = new HashMap<>(one);
    other.forEach((pod, slots) -> larger.merge(pod, slots, Math::max));
    return larger;
  }

  private void tickLeases() {
    if (leasing.tick(lock.now())) {
      followLeases();
    }
  }

  private void followLeases() {
    lessee = leasing.isLessee();
    if (!lessee && !leasing.isHome() && !waiting.isEmpty()) {
      List<Call> oldestFirst = List.copyOf(waiting);
      waiting.clear();
      oldestFirst.forEach(this::passOn);
    }
    pods.makeRoomForOthers();
    if (leasing.serial() != announcedSerial) {
      announcedSerial = leasing.serial();
      surroundings.announce();
    }
  }

  /** A hint, as the lease may end at any time. */
  boolean isLessee() {
    return lessee;
  }

  private void passOn(Call call) {
    dispatcher.withdraw(requireNonNull(call.ticket), lock.now());
    lock.afterwards(
        call.exchange.transport(),
        () -> {
          call.ticket = null;
          surroundings.reroute(call);
        });
  }

  /** The alarm is only ever moved forward in time, so that a request seldom costs a timer. */
  private void setAlarm() {
    double due = dispatcher.nextDeadline();
    if (due < alarmAt) {
      alarm.cancel();
      alarmAt = due;
      alarm = transport.after(due - lock.now(), this::ring);
    }
  }

  private void ring() {
    lock.change(
        () -> {
          alarmAt = Double.POSITIVE_INFINITY;
          dispatcher.tick(lock.now());
        });
  }

  double now() {
    return transport.now();
  }

  void setPods(List<PodEndpoint> endpoints) {
    lock.change(() -> pods.set(endpoints));
  }

  /** See {@link PodRoster#probeAll}. */
  void probePods() {
    lock.change(pods::probeAll);
  }

  Optional<RoutedPod> anyUsablePod() {
    return lock.read(pods::anyUsable);
  }

  /** By pod, the slots that this gateway holds or has a lease on, although it is not the home. */
  Map<String, Integer> heldAwayFromHome() {
    return lock.read(() -> leasing.heldAwayFromHome().slots());
  }

  LeaseNote leaseNote() {
    return lock.compute(() -> leasing.note(lock.now()));
  }

  /**
   * Only the home knows how long a pod has been idle. So it alone tells whoever stops a pod that it
   * is draining and empty, and it is never silent while another gateway reports.
   */
  boolean owesWordOfItsPods() {
    return lock.read(
        () ->
            leasing.isHome()
                && (leasing.isLessor() || !pods.heldElsewhere().isEmpty() || pods.anyDraining()));
  }

  int inFlight() {
    return lock.read(dispatcher::inFlight);
  }

  /**
   * Takes the number of requests that this gateway's own callers have sent since the last report.
   */
  LoadReport report(long entered) {
    LoadReport report =
        lock.compute(
            () -> {
              LoadReport reviewed =
                  leasing.review(dispatcher.report(lock.now()), entered, lock.now());
              followLeases();
              return reviewed;
            });
    reserve.observe(report);
    return report;
  }

  private void followAdvice(SpillAdvice advice) {
    lock.change(() -> dispatcher.follow(advice, lock.now()));
  }

  void close() {
    lock.change(
        () -> {
          dispatcher.close(lock.now());
          pods.set(List.of());
        });
  }
}
