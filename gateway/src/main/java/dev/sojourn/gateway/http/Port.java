package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A listening port, which deals its connections to the threads. Each goes to the thread that has
 * the fewest of this port's, and stays there. Owned by the first thread.
 */
public final class Port {
  private final Transport acceptor;
  private final List<Listener> listeners;
  private final AtomicIntegerArray connections;
  private @Nullable Channel server;

  /** The thread that wins a tie. It moves on, so that single connections spread too. */
  private int turn;

  /**
   * An HTTP/1 connection or an HTTP/2 stream takes one unit of the budget.
   *
   * @param handler called on the thread of each exchange
   * @param onRefusal run for each request that is over the budget, and so has no exchange
   */
  public Port(Transports threads, Budget budget, Consumer<Exchange> handler, Runnable onRefusal) {
    Budget.Share share = budget.newShare();
    this.acceptor = threads.first();
    this.listeners = threads.each(thread -> new Listener(thread, share, handler, onRefusal));
    this.connections = new AtomicIntegerArray(listeners.size());
  }

  /** Gives the port that was bound, which is a free one if the address has port 0. */
  public CompletableFuture<Integer> bind(InetSocketAddress address) {
    var port = new CompletableFuture<Integer>();
    turn = address.getPort() % listeners.size();
    ChannelFuture binding = acceptor.listen(address, this::deal);
    server = binding.channel();
    binding.addListener(
        done -> {
          if (done.isSuccess()) {
            port.complete(((InetSocketAddress) binding.channel().localAddress()).getPort());
          } else {
            String where = NetUtil.toSocketAddressString(address);
            port.completeExceptionally(
                new IOException(
                    "Cannot listen on " + where + ": " + done.cause().getMessage(), done.cause()));
          }
        });
    return port;
  }

  private void deal(Channel connection) {
    int thread = leastConnected();
    turn = (thread + 1) % listeners.size();
    connections.incrementAndGet(thread);
    Listener listener = listeners.get(thread);
    listener.transport.adopt(
        connection,
        channel -> {
          channel.closeFuture().addListener(closed -> connections.decrementAndGet(thread));
          listener.accept(channel);
        });
  }

  private int leastConnected() {
    int best = turn;
    for (int step = 1; step < listeners.size(); step++) {
      int thread = (turn + step) % listeners.size();
      best = connections.get(thread) < connections.get(best) ? thread : best;
    }
    return best;
  }

  /** Whether any request is unanswered, or any answer is not yet handed to the kernel. */
  public CompletableFuture<Boolean> isBusy() {
    return listeners.stream()
        .map(listener -> listener.transport.ask(listener::isBusy))
        .reduce((one, other) -> one.thenCombine(other, Boolean::logicalOr))
        .orElseThrow();
  }

  /** Goes on serving, but asks callers to take their next request to a new connection. */
  public void windDown() {
    listeners.forEach(listener -> listener.transport.run(listener::windDown));
  }

  /** Takes no new connections, and is busy until it has closed the others as they fall idle. */
  public void drain() {
    stopAccepting();
    listeners.forEach(listener -> listener.transport.run(listener::drain));
  }

  public void stopAccepting() {
    if (server != null) {
      Sockets.close(server);
    }
  }

  /** Frees the port and closes every connection, so that none can reach the port's next owner. */
  public void close() {
    stopAccepting();
    listeners.forEach(listener -> listener.transport.run(listener::close));
  }
}
