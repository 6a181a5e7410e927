package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Route;
import dev.sojourn.dispatch.lease.PeerView;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.ErrorReply;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Port;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.peers.Home;
import dev.sojourn.gateway.peers.Peer;
import dev.sojourn.gateway.peers.Relayed;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.RequestRecord;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** One function at this gateway: its port, and the choice between queueing here and relaying. */
final class ServedFunction implements FunctionQueue.Surroundings {
  /** One hop is usual, and one more for each move of the home. Later ones may be a circle. */
  private static final int PROMPT_HOPS = 4;

  private static final double REROUTE_SECONDS = 0.02;

  /** Lets the home's own answer at the timeout, which names the cause, arrive first. */
  private static final double RELAY_GRACE_SECONDS = 1;

  final String name;
  final InetSocketAddress address;
  final Port port;
  final FunctionQueue queue;
  final FunctionMeters meters;
  final Telemetry telemetry;
  final Budget.Share memory;
  final RelayShare relays = new RelayShare();
  private final String zone;
  private final Functions functions;
  private final LongAdder entered = new LongAdder();
  private final HealthCheck healthCheck = new HealthCheck();
  private final List<FairShare<Call>> turns;
  private volatile Route route;
  private volatile BatchIntake intake;
  private volatile Home home = Home.UNSETTLED;

  ServedFunction(
      String name, InetSocketAddress address, Route route, Shared shared, Functions functions) {
    this.name = name;
    this.address = address;
    this.route = route;
    this.zone = shared.zone();
    this.functions = functions;
    this.telemetry = shared.telemetry();
    this.turns =
        shared
            .threads()
            .each(thread -> new FairShare<>(task -> thread.after(0, task), this::begin));
    this.meters = new FunctionMeters(shared.meters(), name);
    this.queue = new FunctionQueue(shared, route, meters, this);
    this.port =
        new Port(
            shared.threads(),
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

  void follow(Home moved, PeerView view, Map<String, Integer> heldElsewhere) {
    home = moved;
    queue.follow(view, heldElsewhere);
  }

  private void acceptFromCaller(Exchange exchange) {
    exchange.addForwardingHeaders();
    if (HealthCheck.matches(route, exchange)) {
      healthCheck.answer(exchange, queue, route.timeoutSeconds());
    } else {
      accept(exchange, 0, zone);
    }
  }

  void accept(Exchange exchange, int hops, String origin) {
    exchange.head().headers().remove(Relayed.HEADER);
    long weight = exchange.weight(0);
    if (memory.allows(weight)) {
      memory.take(weight);
      turns.get(exchange.transport().index()).offer(new Call(exchange, hops, origin, weight, this));
    } else {

      queue.turnAway(exchange);
      new Call(exchange, hops, origin, 0, this).refuse(ErrorReplies.NO_MEMORY);
    }
  }

  /**
   * Only a new call can be refused for the relay's sake, so that none is lost when a home moves.
   */
  private void begin(Call call) {
    boolean isNew = call.hops == 0;
    if (isNew) {
      entered.increment();
    }
    if (!(isNew && !call.hasEnded() && queue.isLessee() && queue.offer(call))) {
      route(call, call.hops < PROMPT_HOPS, isNew);
    }
  }

  @Override
  public void reroute(Call call) {
    route(call, call.hops < PROMPT_HOPS, false);
  }

  private void route(Call call, boolean mayRelay, boolean isNew) {
    if (call.hasEnded()) {
      return;
    }
    if (isHome()) {
      intake.admit(call);
    } else if (!(mayRelay && home instanceof Peer peer)) {
      routeLater(call);
    } else if (relays.tryTake(call.exchange, !isNew)) {
      relay(call, peer);
    } else {
      queue.turnAway(call.exchange);
      call.refuse(ErrorReply.TOO_MANY_CONNECTIONS);
    }
  }

  private void relay(Call call, Peer peer) {
    double patience = route.timeoutSeconds() + RELAY_GRACE_SECONDS;
    meters.relayed();
    call.beginRelay(peer);
    peer.address(
        call.exchange.head(), new Relayed(name, Math.min(call.hops + 1, PROMPT_HOPS), call.zone));
    call.exchange.relay(
        peer.upstreams().on(call.exchange.transport()),
        call.exchange.arrival() + patience,
        patience);
  }

  /** Holds a call for the moment that the gateways need to agree on a home. */
  void routeLater(Call call) {
    call.exchange.head().headers().remove(Relayed.HEADER);
    Transport transport = call.exchange.transport();
    if (transport.now() > call.exchange.arrival() + route.timeoutSeconds()) {
      queue.turnAway(call.exchange);
      call.refuse(ErrorReplies.NO_HOME);
    } else {
      call.alarm = transport.after(REROUTE_SECONDS, () -> route(call, true, false));
    }
  }

  boolean isHome() {
    return home instanceof Home.Here;
  }

  @Override
  public void announce() {
    functions.announceSoon();
  }

  @Override
  public void reportDue() {
    functions.reports.sendEarly(this);
  }

  LoadReport report() {
    LoadReport load = queue.report(entered.sumThenReset());
    meters.reported(load);
    return load;
  }

  void close() {
    queue.close();
    port.close();
    meters.close();
  }
}
