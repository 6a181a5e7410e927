package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.Ticket;
import dev.sojourn.gateway.batch.Inference;
import dev.sojourn.gateway.http.Alarm;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Outcome;
import dev.sojourn.gateway.peers.Peer;
import org.jspecify.annotations.Nullable;

/** A request on its way through this gateway: to its home, or if that is here, to a pod. */
final class Call implements Outcome {
  final Exchange exchange;

  /** How many gateways have passed it on. */
  final int hops;

  /** That of the gateway that it entered at. */
  final String zone;

  /** The memory charged to the function until the call ends. */
  long weight;

  private final ServedFunction function;

  /** Set while the dispatcher has the call. */
  @Nullable Ticket<Call, RoutedPod> ticket;

  /** The ticket under which it was last sent to a pod: its own, or its batch's. */
  @Nullable Ticket<Call, RoutedPod> carriedBy;

  /** Set while the call waits for something other than a pod. */
  Alarm alarm = Alarm.NONE;

  /** Set if the request may be merged with others. */
  @Nullable Inference inference;

  /** Whether it is at a pod within a batch, which goes on whether or not this caller waits. */
  boolean merged;

  /** Set while the call is being relayed. */
  private @Nullable Peer relayedTo;

  private int relayUnits;
  private boolean stream;
  private boolean ended;

  Call(Exchange exchange, int hops, String zone, long weight, ServedFunction function) {
    this.exchange = exchange;
    this.hops = hops;
    this.zone = zone;
    this.weight = weight;
    this.function = function;
    exchange.reportTo(this);
  }

  void reweigh(long changed) {
    function.memory.take(changed - weight);
    weight = changed;
  }

  Budget.Share memory() {
    return function.memory;
  }

  void beginRelay(Peer peer) {
    relayedTo = peer;
    relayUnits = function.relays.take(exchange);
  }

  private void endRelay() {
    if (relayedTo != null) {
      relayedTo = null;
      function.relays.giveBack(relayUnits);
    }
  }

  void refuse(ErrorReply error) {
    ticket = null;
    if (end()) {
      function.meters.failed(error);
      exchange.refuse(error);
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

  private void endOverdue() {
    if (carriedBy != null && carriedBy.ended()) {
      function.queue.ended(carriedBy);
    }
  }

  @Override
  public void abandoned() {
    if (!merged) {
      broken(null);
    }
  }

  @Override
  public void unreached() {
    if (ticket != null) {
      function.queue.unreached(ticket);
    } else if (relayedTo != null) {
      relayedTo.call();
      endRelay();
      function.routeLater(this);
    }
  }

  @Override
  public void streaming() {
    stream = true;
    if (ticket != null) {
      function.queue.streaming(ticket);
    }
  }

  @Override
  public void answered(int status) {
    if (!end()) {
      endOverdue();
    } else if (ticket != null) {
      function.meters.answered(status);
      if (!stream) {
        function.meters.timed(function.transport.now() - exchange.arrival());
      }
      function.queue.answered(ticket);
    }
  }

  @Override
  public void broken(@Nullable ErrorReply error) {
    if (!end()) {
      endOverdue();
      return;
    }
    if (error != null) {
      function.meters.failed(error);
    }
    if (ticket != null) {
      function.queue.broken(ticket, error);
    }
  }
}
