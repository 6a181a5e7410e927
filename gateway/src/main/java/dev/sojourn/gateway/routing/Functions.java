package dev.sojourn.gateway.routing;

import dev.sojourn.crds.Route;
import dev.sojourn.dispatch.lease.LeaseNote;
import dev.sojourn.dispatch.lease.PeerView;
import dev.sojourn.gateway.http.Exchange;
import dev.sojourn.gateway.http.Port;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.peers.Home;
import dev.sojourn.gateway.peers.Peers;
import dev.sojourn.gateway.peers.Relayed;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** All functions of a gateway. Owned by the first thread, but for what requests call. */
final class Functions implements Peers.Host {
  /** How long a relayed request waits for this gateway to hear of its function. */
  private static final double UNKNOWN_FUNCTION_SECONDS = 5;

  private static final double LOOK_AGAIN_SECONDS = 0.05;

  final Reports reports;
  private final Shared shared;
  private final Map<String, ServedFunction> byName = new ConcurrentHashMap<>();
  private final Map<String, CompletableFuture<Integer>> bindings = new HashMap<>();
  private final AtomicBoolean announcing = new AtomicBoolean();
  private @Nullable Peers peers;

  Functions(Shared shared) {
    this.shared = shared;
    this.reports = new Reports(shared.name(), shared.threads().first(), byName.values());
  }

  void shareWith(Peers others) {
    peers = others;
    homesChanged();
  }

  CompletableFuture<Integer> serve(String name, Route route, InetSocketAddress address) {
    ServedFunction function = byName.get(name);
    if (function != null && function.address.equals(address)) {
      function.configure(route);
    } else {
      remove(name);
      function = new ServedFunction(name, address, route, shared, this);
      byName.put(name, function);
      findHome(function);
    }
    CompletableFuture<Integer> port = bindings.get(name);
    if (port == null || port.isCompletedExceptionally()) {
      port = function.port.bind(address);
      bindings.put(name, port);
    }
    return port;
  }

  void setPods(String name, List<PodEndpoint> pods) {
    ServedFunction function = byName.get(name);
    if (function != null) {
      function.queue.setPods(pods);
    }
  }

  void remove(String name) {
    bindings.remove(name);
    ServedFunction function = byName.remove(name);
    if (function != null) {
      function.close();
    }
  }

  List<Port> ports() {
    return byName.values().stream().map(function -> function.port).toList();
  }

  boolean anyAtPods() {
    return byName.values().stream().anyMatch(function -> function.queue.inFlight() > 0);
  }

  /** May be called from any thread. */
  void announceSoon() {
    if (!announcing.getAndSet(true)) {
      shared.threads().first().execute(this::announce);
    }
  }

  private void announce() {
    announcing.set(false);
    if (peers != null) {
      peers.announce();
    }
  }

  @Override
  public void homesChanged() {
    byName.values().forEach(this::findHome);
  }

  private void findHome(ServedFunction function) {
    if (peers == null) {
      function.follow(Home.HERE, new PeerView(shared.name(), 0, Map.of()), Map.of());
    } else {
      function.relays.divideAmong(peers.otherMembers());
      Home home = peers.homeOf(function.name);
      function.follow(home, peers.viewOf(function.name, home), peers.heldElsewhere(function.name));
    }
  }

  @Override
  public Map<String, Map<String, Integer>> heldAwayFromHome() {
    var held = new HashMap<String, Map<String, Integer>>();
    for (ServedFunction function : byName.values()) {
      Map<String, Integer> slots = function.queue.heldAwayFromHome();
      if (!slots.isEmpty()) {
        held.put(function.name, slots);
      }
    }
    return held;
  }

  @Override
  public Map<String, LeaseNote> leaseNotes() {
    var notes = new HashMap<String, LeaseNote>();
    byName.forEach((name, function) -> notes.put(name, function.queue.leaseNote()));
    notes.values().removeIf(LeaseNote.BLANK::equals);
    return notes;
  }

  @Override
  public void serveRelayed(Exchange exchange, Relayed relayed) {
    ServedFunction function = byName.get(relayed.function());
    Transport transport = exchange.transport();
    if (exchange.isOver()) {
      return;
    }
    if (function != null) {
      function.accept(exchange, relayed.hops(), relayed.zone());
    } else if (transport.now() < exchange.arrival() + UNKNOWN_FUNCTION_SECONDS) {
      transport.after(LOOK_AGAIN_SECONDS, () -> serveRelayed(exchange, relayed));
    } else {
      exchange.refuse(ErrorReplies.GONE);
    }
  }
}
