package dev.sojourn.gateway.routing;

import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Listener;

/**
 * What one function's relayed requests take of its home's port for gateways, which all functions
 * and the gateways' own calls share. The senders keep it to half, as the home cannot tell whose a
 * connection is until it has taken it.
 */
final class RelayShare {
  /** How many connections that port takes, in the units of a {@link Listener}. */
  static final int PORT_UNITS = 10_000;

  private int limit = PORT_UNITS / 2;
  private int held;

  synchronized void divideAmong(int senders) {
    limit = PORT_UNITS / 2 / Math.max(1, senders);
  }

  /** Takes room for a request if there is some, or if it must be had in any case. */
  synchronized boolean tryTake(Exchange exchange, boolean inAnyCase) {
    boolean taken = inAnyCase || held + units(exchange) <= limit;
    held += taken ? units(exchange) : 0;
    return taken;
  }

  synchronized void giveBack(Exchange exchange) {
    held -= units(exchange);
  }

  /** A gRPC call is one stream, which at worst has an HTTP/2 connection to itself. */
  private static int units(Exchange exchange) {
    return exchange.isGrpc() ? Listener.HTTP2_UNITS + 1 : 1;
  }
}
