package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Route;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Listener;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.peers.Home;
import dev.sojourn.gateway.peers.Peer;
import dev.sojourn.gateway.peers.Relayed;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.RequestRecord;
import java.net.InetSocketAddress;
import java.util.Map;

/** One function at this gateway: its port, and the choice between queueing here and relaying. */
final class ServedFunction implements FunctionQueue.Surroundings {
  /** One hop is usual, and one more for each move of the home. Later ones may be a circle. */
  private static final int PROMPT_HOPS = 4;

  private static final double REROUTE_SECONDS = 0.02;

  /** Lets the home's own answer at the timeout, which names the cause, arrive first. */
  private static final double RELAY_GRACE_SECONDS = 1;

  final String name;
  final InetSocketAddress address;
  final Transport transport;
  final Listener listener;
  final FunctionQueue queue;
  final FunctionMeters meters;
  final Budget.Share memory;
  final RelayShare relays = new RelayShare();
  private final String zone;
  private final Functions functions;
  private final HealthCheck healthCheck = new HealthCheck();
  private Route route;
  private BatchIntake intake;
  private Home home = Home.UNSETTLED;

  ServedFunction(
      String name, InetSocketAddress address, Route route, Shared shared, Functions functions) {
    this.name = name;
    this.address = address;
    this.route = route;
    this.zone = shared.zone();
    this.functions = functions;
    this.transport = shared.transport();
    this.meters = new FunctionMeters(shared.meters(), name);
    this.queue = new FunctionQueue(shared, route, meters, this);
    this.listener =
        new Listener(
            transport,
            shared.connections(),
            this::acceptFromCaller,
            () -> queue.turnAway(RequestRecord.DEFAULT_CLASS));
    this.memory = shared.memory().newShare();
    this.intake = new BatchIntake(this, route);
    meters.configure(route.requestClasses());
  }

  void configure(Route changed) {
    route = changed;
    intake = new BatchIntake(this, changed);
    meters.configure(changed.requestClasses());
    queue.configure(changed);
  }

  void moveHome(Home moved, Map<String, Integer> heldElsewhere) {
    boolean wasHome = isHome();
    home = moved;
    if (!isHome()) {
      queue.handOver();
    } else if (!wasHome) {
      queue.takeOver();
    }
    queue.pods.setHeldElsewhere(heldElsewhere);
  }

  private void acceptFromCaller(Exchange exchange) {
    exchange.addForwardingHeaders();
    if (HealthCheck.matches(route, exchange)) {
      healthCheck.answer(exchange, queue.pods, route.timeoutSeconds());
    } else if (home instanceof Peer && !relays.hasRoomFor(exchange)) {
      // Only here, so that a request which was let in is not lost when its home moves.
      refuse(exchange, ErrorReply.TOO_MANY_CONNECTIONS);
    } else {
      accept(exchange, 0, zone);
    }
  }

  void accept(Exchange exchange, int hops, String origin) {
    exchange.head().headers().remove(Relayed.HEADER);
    long weight = exchange.weight(0);
    if (memory.allows(weight)) {
      memory.take(weight);
      reroute(new Call(exchange, hops, origin, weight, this));
    } else {
      refuse(exchange, ErrorReplies.NO_MEMORY);
    }
  }

  private void refuse(Exchange exchange, ErrorReply error) {
    meters.failed(error);
    queue.turnAway(exchange);
    exchange.refuse(error);
  }

  @Override
  public void reroute(Call call) {
    route(call, call.hops < PROMPT_HOPS);
  }

  private void route(Call call, boolean mayRelay) {
    if (isHome()) {
      intake.admit(call);
    } else if (home instanceof Peer peer && mayRelay) {
      relay(call, peer);
    } else {
      routeLater(call);
    }
  }

  private void relay(Call call, Peer peer) {
    double patience = route.timeoutSeconds() + RELAY_GRACE_SECONDS;
    meters.relayed();
    call.beginRelay(peer);
    peer.address(
        call.exchange.head(), new Relayed(name, Math.min(call.hops + 1, PROMPT_HOPS), call.zone));
    call.exchange.relay(peer.upstream(), call.exchange.arrival() + patience, patience);
  }

  /** Holds a call for the moment that the gateways need to agree on a home. */
  void routeLater(Call call) {
    call.exchange.head().headers().remove(Relayed.HEADER);
    if (transport.now() > call.exchange.arrival() + route.timeoutSeconds()) {
      queue.turnAway(call.exchange);
      call.refuse(ErrorReplies.NO_HOME);
    } else {
      call.alarm = transport.after(REROUTE_SECONDS, () -> route(call, true));
    }
  }

  @Override
  public boolean isHome() {
    return home instanceof Home.Here;
  }

  @Override
  public void slotFreed() {
    if (!isHome()) {
      functions.heldSlotsChanged();
    }
  }

  @Override
  public void reportDue() {
    functions.reports.sendEarly(this);
  }

  LoadReport report() {
    LoadReport load = queue.report();
    meters.reported(load);
    return load;
  }

  void close() {
    queue.close();
    listener.close();
    meters.close();
  }
}
