package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.crds.Route;
import dev.sojourn.dispatch.Dispatcher;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.Port;
import dev.sojourn.gateway.http.Transport;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.gateway.peers.PeerAddress;
import dev.sojourn.gateway.peers.Peers;
import dev.sojourn.gateway.telemetry.Telemetry;
import dev.sojourn.reports.GatewayReport;
import dev.sojourn.runtime.SharedToken;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A running gateway, which is told of functions and pods by calls. Any thread may make them, and
 * they take effect in their order.
 *
 * <pre>{@code
 * try (var gateway = new Gateway("local")) {
 *   gateway.subscribe(reports::add);
 *   int port = gateway.serve("default/hello", route, new InetSocketAddress("127.0.0.1", 0)).join();
 *   gateway.setPods("default/hello", List.of(PodEndpoint.of("hello-1", address, State.READY)));
 * }
 * }</pre>
 */
public final class Gateway implements AutoCloseable {
  private static final double POLL_SECONDS = 0.05;

  private final String name;
  private final Transports threads;
  private final Transport transport;
  private final Functions functions;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile @Nullable Peers peers;
  private @Nullable Port peerPort;

  /** A gateway with one thread, which keeps no metrics. */
  public Gateway(String name) {
    this(name, Dispatcher.NO_ZONE, 1, new CompositeMeterRegistry(), Telemetry.OFF);
  }

  /** A gateway whose callers count as being in the given zone. */
  public Gateway(String name, String zone, int threads, MeterRegistry meters, Telemetry telemetry) {
    this.name = name;
    this.threads = new Transports(threads);
    this.transport = this.threads.first();
    this.functions =
        new Functions(Shared.withDefaultLimits(name, zone, this.threads, meters, telemetry));
  }

  /**
   * Starts serving a function, or changes its route. A new address starts it afresh, without pods.
   *
   * @param function {@code namespace/name}, as in reports
   * @return the port, once it is open; or an {@link IOException} that says why it is not, after
   *     which the call may be repeated
   */
  public CompletableFuture<Integer> serve(String function, Route route, InetSocketAddress address) {
    return onTransport(() -> functions.serve(function, route, address));
  }

  /** Gives a served function's whole list of pods. Requests at a pod that is left out go on. */
  public void setPods(String function, List<PodEndpoint> pods) {
    List<PodEndpoint> copy = List.copyOf(pods);
    transport.execute(() -> functions.setPods(function, copy));
  }

  /** Refuses the function's waiting requests, and closes its port and all its connections. */
  public void remove(String function) {
    transport.execute(() -> functions.remove(function));
  }

  /** The subscriber is called on a thread that carries requests, and must not block. */
  public void subscribe(Consumer<GatewayReport> subscriber) {
    functions.reports.subscribe(subscriber);
  }

  /**
   * Makes this one of several gateways that hold each pod's limit together. Call it before any
   * function is served; from then on none is at home here until {@link #setPeers} has been called.
   *
   * @param address where the others reach this gateway
   * @param token the secret that all of them share
   */
  public CompletableFuture<PeerAddress> openPeerPort(InetSocketAddress address, String token) {
    return openPeerPort(address, token, IntUnaryOperator.identity());
  }

  /**
   * The last argument is given the port that was bound, and gives the one that others are to call.
   */
  CompletableFuture<PeerAddress> openPeerPort(
      InetSocketAddress address, String token, IntUnaryOperator advertised) {
    return onTransport(
        () -> {
          // The port is this budget's only share, and so gets half.
          var budget = new Budget(2L * RelayShare.PORT_UNITS);
          peerPort =
              new Port(threads, budget, call -> requireNonNull(peers).accept(call), () -> {});
          return peerPort
              .bind(address)
              .thenApply(
                  port -> {
                    var self =
                        new PeerAddress(
                            name,
                            address.getAddress().getHostAddress(),
                            advertised.applyAsInt(port));
                    peers =
                        new Peers(
                            threads, functions, self, new SharedToken(token), System.nanoTime());
                    functions.shareWith(peers);
                    return self;
                  });
        });
  }

  /** Names the gateways, with or without this one. Completes when this one has joined them. */
  public CompletableFuture<Void> setPeers(Collection<PeerAddress> gateways) {
    List<PeerAddress> copy = List.copyOf(gateways);
    return onTransport(
        () -> {
          requireNonNull(peers, "the peer port is not open").list(copy);
          return peers.joined();
        });
  }

  /** How many other gateways answer this one. The count comes by way of every thread. */
  public CompletableFuture<Integer> livePeers() {
    return onTransport(
        () -> {
          int alive = peers == null ? 0 : peers.alive();
          return threads.caughtUp().thenApply(done -> alive);
        });
  }

  /**
   * Hands the queues to other gateways and sends callers elsewhere, but still serves all who come.
   */
  public void leave() {
    transport.execute(
        () -> {
          if (peers != null) {
            peers.leave();
          }
          functions.ports().forEach(Port::windDown);
        });
  }

  /** Takes no new connections from callers. Completes when every request has been answered. */
  public CompletableFuture<Void> drain() {
    return onTransport(
        () -> {
          functions.ports().forEach(Port::drain);
          return whenIdle();
        });
  }

  private CompletableFuture<Void> whenIdle() {
    var idle = new CompletableFuture<Void>();
    transport.after(POLL_SECONDS, () -> completeIfIdle(idle));
    return idle;
  }

  // A thread fails to answer only when the gateway has been closed, which ends the wait anyway.
  @SuppressWarnings("FutureReturnValueIgnored")
  private void completeIfIdle(CompletableFuture<Void> idle) {
    ports()
        .map(Port::isBusy)
        .reduce(
            CompletableFuture.completedFuture(false),
            (one, other) -> one.thenCombine(other, Boolean::logicalOr))
        .whenComplete(
            (busy, failure) -> {
              if (failure == null && (busy || functions.anyAtPods())) {
                transport.after(POLL_SECONDS, () -> completeIfIdle(idle));
              } else {
                idle.complete(null);
              }
            });
  }

  private Stream<Port> ports() {
    return Stream.concat(functions.ports().stream(), Stream.ofNullable(peerPort));
  }

  /** Closes every port and connection at once. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      // No connection may be dealt to a thread that has ended.
      transport.execute(() -> ports().forEach(Port::stopAccepting));
      threads.caughtUp().join();
      threads.close();
    }
  }

  private <T> CompletableFuture<T> onTransport(Supplier<CompletableFuture<T>> task) {
    return CompletableFuture.completedFuture(task)
        .thenComposeAsync(Supplier::get, transport::execute);
  }
}
