package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Slo;
import dev.sojourn.dispatch.Ticket;
import dev.sojourn.gateway.batch.Inference;
import dev.sojourn.gateway.http.Alarm;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.ExchangeListener;
import dev.sojourn.gateway.http.ResponseKind;
import dev.sojourn.gateway.http.Upstream;
import dev.sojourn.gateway.peers.Peer;
import dev.sojourn.gateway.telemetry.Ending;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.reports.Answer;
import dev.sojourn.reports.RequestRecord;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way through this gateway: to its home, or if that is here, to a pod. It belongs
 * to its exchange's thread, but for the fields that say otherwise.
 */
final class Call implements ExchangeListener {
  final Exchange exchange;

  /** How many gateways have passed it on. */
  final int hops;

  /** That of the gateway that it entered at. */
  final String zone;

  /** The memory charged to the function until the call ends. */
  long weight;

  private final ServedFunction function;

  /** Set while the dispatcher has the call. Any thread may set it, but only its own clears it. */
  volatile @Nullable Ticket<Call, RoutedPod> ticket;

  /**
   * The ticket under which it was last sent to a pod: its own, or its batch's. The queue's lock
   * guards it.
   */
  @Nullable Ticket<Call, RoutedPod> carriedBy;

  /** Set while the call waits for something other than a pod. */
  Alarm alarm = Alarm.NONE;

  /** Set if the request may be merged with others. */
  @Nullable Inference inference;

  /** Whether it is at a pod within a batch, which goes on whether or not this caller waits. */
  volatile boolean merged;

  /** Where the SLO of its class stops the clock. */
  Slo.Until until = Slo.Until.AUTO;

  /** Set while the call is being relayed. */
  private @Nullable Peer relayedTo;

  /** Null until the response's head has come. */
  private @Nullable ResponseKind kind;

  private boolean untilFirstByte;
  private double firstByteAt = Double.NaN;

  /** Not a number unless the call is waiting for a slow caller. */
  private double awaitedSince = Double.NaN;

  private double secondsAwaited;
  private boolean ended;

  /** Null unless the call is to be logged or traced, and has not been yet. */
  private Telemetry.@Nullable Watch watch;

  /** The queue's lock guards these two. */
  private @Nullable RequestRecord record;

  private double queuedAt;

  Call(Exchange exchange, int hops, String zone, long weight, ServedFunction function) {
    this.exchange = exchange;
    this.hops = hops;
    this.zone = zone;
    this.weight = weight;
    this.function = function;
    this.watch = function.telemetry.watch(function.name, exchange, hops > 0);
    exchange.reportTo(this);
  }

  void reweigh(long changed) {
    function.memory.take(changed - weight);
    weight = changed;
  }

  Budget.Share memory() {
    return function.memory;
  }

  /** The call must have taken its room in the {@link RelayShare}. */
  void beginRelay(Peer peer) {
    relayedTo = peer;
  }

  private void endRelay() {
    if (relayedTo != null) {
      relayedTo = null;
      function.relays.giveBack(exchange);
    }
  }

  void onOwnThread(Runnable task) {
    exchange.transport().run(task);
  }

  /** Sends the call to its pod, unless it has ended since another thread chose that pod. */
  void forward(Upstream pod, double deadline, double patience) {
    if (ended || exchange.isOver()) {
      broken(null);
    } else {
      exchange.forward(pod, deadline, patience);
    }
  }

  boolean hasEnded() {
    return ended;
  }

  void refuse(ErrorReply error) {
    ticket = null;
    if (end()) {
      function.meters.failed(error);
      tell(0, error, false);
      exchange.refuse(error);
    }
  }

  void recorded(RequestRecord made, double arrivedAt) {
    record = made;
    queuedAt = arrivedAt - exchange.arrival();
  }

  /** Logs and traces the call. It must follow the dispatcher's word of its end. */
  private void tell(int status, @Nullable ErrorReply error, boolean relayed) {
    Telemetry.Watch told = watch;
    if (told != null) {
      watch = null;
      int sent = error != null && kind == null ? error.status() : status;
      String cause = error == null ? "" : error.cause();
      double seconds = exchange.transport().now() - exchange.arrival();
      told.end(
          function.queue.lock.read(
              () -> new Ending(sent, cause, relayed, seconds, record, queuedAt)));
    }
  }

  /** Returns false if the call had ended before. */
  private boolean end() {
    if (ended) {
      return false;
    }
    ended = true;
    alarm.cancel();
    endRelay();
    function.memory.giveBack(weight);
    return true;
  }

  @Override
  public void abandoned() {
    // Under the lock, as another thread may be about to send the call's batch.
    function.queue.lock.change(
        () -> {
          if (merged) {
            callerLeft();
          } else {
            broken(null);
          }
        });
  }

  @Override
  public void unreached() {
    if (ticket != null) {
      function.queue.unreached(ticket);
    } else if (relayedTo != null) {
      relayedTo.callSoon();
      endRelay();
      function.routeLater(this);
    }
  }

  @Override
  public void callerLeft() {
    if (ticket != null) {
      function.queue.callerLeft(ticket);
    }
  }

  @Override
  public void awaitingCaller(double since, double now) {
    if (ticket != null && !isStream()) {
      awaitedSince = since;
      function.queue.awaitCaller(ticket, since, now);
    }
  }

  @Override
  public void resumed(double now) {
    if (ticket != null && isAwaitingCaller()) {
      secondsAwaited += now - awaitedSince;
      awaitedSince = Double.NaN;
      function.queue.resume(ticket, now);
    }
  }

  private boolean isAwaitingCaller() {
    return !Double.isNaN(awaitedSince);
  }

  /** Whether it is past the first byte at which its SLO ended. */
  private boolean isStream() {
    return untilFirstByte && !Double.isNaN(firstByteAt);
  }

  @Override
  public void responded(Answer answer, ResponseKind responseKind, double now) {
    kind = responseKind;
    // A WebSocket has no last byte that anyone waits for, whatever the SLO says.
    untilFirstByte =
        answer == Answer.OK
            && (until == Slo.Until.FIRST_BYTE
                || kind == ResponseKind.WEB_SOCKET
                || (until == Slo.Until.AUTO && kind != ResponseKind.WHOLE));
    if (ticket != null) {
      function.queue.responded(ticket, untilFirstByte, now);
    }
  }

  @Override
  public void firstByte(double now) {
    if (untilFirstByte) {
      resumed(now);
    }
    firstByteAt = now;
    if (ticket != null) {
      function.queue.firstByte(ticket, now);
    }
  }

  @Override
  public void answered(int status, Answer answer, double now) {
    boolean relayed = relayedTo != null;
    if (!end()) {
      function.queue.endOverdue(this);
    } else if (ticket != null) {
      resumed(now);
      function.meters.answered(status);
      if (kind != ResponseKind.EVENTS && kind != ResponseKind.WEB_SOCKET) {
        // The one message of a unary gRPC call is its end; what follows in another is a stream.
        double end = kind == ResponseKind.GRPC && isStream() ? firstByteAt : now;
        function.meters.timed(end - exchange.arrival() - secondsAwaited);
      }
      function.queue.answered(ticket, answer, now);
    }
    tell(status, null, relayed);
  }

  @Override
  public void callerStalled() {
    if (!ended) {
      function.meters.failed(ErrorReply.TIMEOUT);
    }
    broken(null);
  }

  @Override
  public void broken(@Nullable ErrorReply error) {
    boolean relayed = relayedTo != null;
    if (!end()) {
      function.queue.endOverdue(this);
      return;
    }
    if (error != null) {
      function.meters.failed(error);
    }
    if (ticket != null) {
      function.queue.broken(ticket, error);
    } else if (relayed && kind == null && ErrorReply.BROKEN_REPLY.equals(error)) {
      // The home has died, and with it the count of this request.
      function.queue.turnAway(exchange);
    }
    tell(0, error, relayed && error == null);
  }
}
