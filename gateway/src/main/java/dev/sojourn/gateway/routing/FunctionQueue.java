package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.Route;
import dev.sojourn.crds.RouteClass;
import dev.sojourn.dispatch.Carrier;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.dispatch.Ticket;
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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs one function's dispatcher on the transport's clock, and does what it decides. */
final class FunctionQueue implements Carrier<Call, RoutedPod> {
  /** What the queue needs of the rest of the gateway. */
  interface Surroundings {
    boolean isHome();

    /** Takes back a call that has not reached a pod, as the home is elsewhere now. */
    void reroute(Call call);

    void slotFreed();

    void reportDue();
  }

  final PodRoster pods;
  private final Transport transport;
  private final Surroundings surroundings;
  private final Dispatcher<Call, RoutedPod> dispatcher;
  private final Set<Call> waiting = new LinkedHashSet<>();
  private final OverdueSlots overdue;
  private final ZoneReserve reserve;
  private final FunctionMeters meters;
  private Route route;
  private Alarm alarm = Alarm.NONE;
  private double alarmAt = Double.POSITIVE_INFINITY;

  FunctionQueue(Shared shared, Route route, FunctionMeters meters, Surroundings surroundings) {
    this.transport = shared.transport();
    this.surroundings = surroundings;
    this.meters = meters;
    this.route = route;
    this.dispatcher =
        new Dispatcher<>(RouteSettings.of(route), shared.queue(), this, transport.now());
    this.pods = new PodRoster(transport, dispatcher, this::setAlarm);
    this.overdue = new OverdueSlots(pods);
    this.reserve = new ZoneReserve(transport, this::follow);
  }

  void configure(Route changed) {
    route = changed;
    dispatcher.configure(RouteSettings.of(route), transport.now());
    setAlarm();
  }

  void arrive(Call call) {
    RouteClass own = classOf(call.exchange);
    String name = own == null ? RequestRecord.DEFAULT_CLASS : own.name();
    call.until = own == null ? route.until() : own.until();
    Inference inference = call.inference;
    double now = transport.now();
    track(
        inference == null
            ? dispatcher.arrive(call, call.weight, call.zone, name, now)
            : dispatcher.arriveBatchable(
                call, call.weight, inference.key(), inference.rows(), call.zone, name, now));
  }

  /** Counts a request that the gateway has refused before it could be queued. */
  void turnAway(Exchange exchange) {
    RouteClass own = classOf(exchange);
    turnAway(own == null ? RequestRecord.DEFAULT_CLASS : own.name());
  }

  void turnAway(String requestClass) {
    dispatcher.turnAway(requestClass, transport.now());
    meters.turnedAway(requestClass);
  }

  /** Null for a function without classes, whose requests need not pay for a lookup. */
  private @Nullable RouteClass classOf(Exchange exchange) {
    return route.requestClasses().isEmpty()
        ? null
        : route.classOf(exchange.head().method().name(), exchange.head().uri());
  }

  private void track(Ticket<Call, RoutedPod> ticket) {
    if (!ticket.ended() && ticket.pod() == null) {
      ticket.request().ticket = ticket;
      waiting.add(ticket.request());
      pods.probeWhileRequestsWait();
      if (dispatcher.reportDue()) {
        surroundings.reportDue();
      }
    }
    setAlarm();
  }

  @Override
  public void send(Ticket<Call, RoutedPod> ticket, RoutedPod pod) {
    List<Ticket<Call, RoutedPod>> requests = ticket.requests();
    for (Ticket<Call, RoutedPod> request : requests) {
      stopWaiting(request.request());
      request.request().ticket = request;
      request.request().carriedBy = ticket;
    }
    // The callers' time may end sooner; see OverdueSlots.
    double timeout = route.timeoutSeconds();
    double deadline = transport.now() + timeout;
    if (requests.size() == 1) {
      Call call = requests.get(0).request();
      call.ticket = ticket;
      call.exchange.forward(pod.upstream, deadline, timeout);
    } else {
      new BatchCall(this, ticket, requests.stream().map(Ticket::request).toList())
          .send(pod, deadline);
    }
  }

  @Override
  public void refuse(Ticket<Call, RoutedPod> ticket, Refusal cause) {
    stopWaiting(ticket.request());
    Ticket<Call, RoutedPod> carrier = ticket.request().carriedBy;
    if (cause == Refusal.POD_TIMEOUT && carrier != null && carrier.ended()) {
      overdue.hold(carrier);
    }
    ticket
        .request()
        .refuse(
            cause == Refusal.RATE_LIMITED
                ? ErrorReplies.rateLimited(requireNonNull(dispatcher.allowance(ticket.arrivedAt())))
                : ErrorReplies.of(cause));
    surroundings.slotFreed();
  }

  @Override
  public void ended(Ticket<Call, RoutedPod> ticket, RequestRecord record) {
    meters.ended(record);
  }

  private void stopWaiting(Call call) {
    if (!waiting.isEmpty()) {
      waiting.remove(call);
    }
  }

  void unreached(Ticket<Call, RoutedPod> ticket) {
    pods.unreachable(requireNonNull(ticket.pod()).target());
    sendAgain(ticket, () -> dispatcher.retry(ticket, transport.now()));
  }

  void bisect(Ticket<Call, RoutedPod> ticket) {
    sendAgain(ticket, () -> dispatcher.bisect(ticket, transport.now()));
  }

  private void sendAgain(Ticket<Call, RoutedPod> ticket, Runnable requeue) {
    overdue.release(ticket);
    List<Ticket<Call, RoutedPod>> requests = ticket.ended() ? List.of() : ticket.requests();
    if (surroundings.isHome()) {
      requeue.run();
      requests.forEach(this::track);
    } else {
      for (Ticket<Call, RoutedPod> request : requests) {
        withdraw(request.request());
        surroundings.reroute(request.request());
      }
      surroundings.slotFreed();
    }
  }

  void callerLeft(Ticket<Call, RoutedPod> ticket) {
    dispatcher.leave(ticket, transport.now());
  }

  void awaitCaller(Ticket<Call, RoutedPod> ticket, double since, double now) {
    dispatcher.awaitCaller(ticket, since, now);
    setAlarm();
  }

  void resume(Ticket<Call, RoutedPod> ticket, double now) {
    dispatcher.resume(ticket, now);
    setAlarm();
  }

  void responded(Ticket<Call, RoutedPod> ticket, boolean untilFirstByte, double now) {
    dispatcher.respond(ticket, untilFirstByte, now);
  }

  void firstByte(Ticket<Call, RoutedPod> ticket, double now) {
    dispatcher.firstByte(ticket, now);
  }

  void answered(Ticket<Call, RoutedPod> ticket, Answer answer, double now) {
    dispatcher.complete(ticket, answer, now);
    released(ticket);
  }

  /** Without an error, it was the caller who left. */
  void broken(Ticket<Call, RoutedPod> ticket, @Nullable ErrorReply error) {
    stopWaiting(ticket.request());
    if (error == null) {
      dispatcher.abandon(ticket, transport.now());
    } else if (error.equals(ErrorReply.BROKEN_REPLY)) {
      dispatcher.breakOff(ticket, transport.now());
    } else {
      dispatcher.fail(ticket, transport.now());
    }
    released(ticket);
  }

  /** The pod is done with the request or batch, or has been given up on. */
  void released(Ticket<Call, RoutedPod> ticket) {
    overdue.release(ticket);
    setAlarm();
    surroundings.slotFreed();
  }

  void takeOver() {
    dispatcher.takeOver(transport.now());
  }

  /** Gives up every waiting call, oldest first. */
  void handOver() {
    List<Call> calls = List.copyOf(waiting);
    waiting.clear();
    calls.forEach(this::withdraw);
    calls.forEach(surroundings::reroute);
  }

  private void withdraw(Call call) {
    dispatcher.withdraw(requireNonNull(call.ticket), transport.now());
    call.ticket = null;
  }

  /** The alarm is only ever moved forward in time, so that a request seldom costs a timer. */
  private void setAlarm() {
    double due = dispatcher.nextDeadline();
    if (due < alarmAt) {
      alarm.cancel();
      alarmAt = due;
      alarm = transport.after(due - transport.now(), this::ring);
    }
  }

  private void ring() {
    alarmAt = Double.POSITIVE_INFINITY;
    dispatcher.tick(transport.now());
    setAlarm();
  }

  double now() {
    return transport.now();
  }

  int inFlight() {
    return dispatcher.inFlight();
  }

  LoadReport report() {
    LoadReport report = dispatcher.report(transport.now());
    reserve.observe(report);
    setAlarm();
    return report;
  }

  private void follow(SpillAdvice advice) {
    dispatcher.follow(advice, transport.now());
    setAlarm();
  }

  void close() {
    dispatcher.close(transport.now());
    pods.set(List.of());
  }
}
