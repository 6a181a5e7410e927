package dev.sojourn.gateway.http;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.function.Function;

/** A server that requests are sent to, a pod or another gateway, with its pools of connections. */
public final class Upstream {
  /** The sweep is what notices a slow caller, so that no request needs a timer of its own. */
  private static final double SWEEP_SECONDS = CallerWait.SLOW_SECONDS;

  /** Enough while there are only idle connections to look after. */
  private static final double IDLE_SWEEP_SECONDS = 1;

  final Transport transport;
  final KeepAlive keepAlive = new KeepAlive();
  private final Function<Consumer<Channel>, ChannelFuture> connector;
  private final boolean http2;
  private final Http1Pool http1Pool = new Http1Pool(this);
  private final Http2Pool http2Pool = new Http2Pool(this);
  private Alarm sweep = Alarm.NONE;
  private boolean inUse;
  private double lastUsed;
  private boolean retired;
  private Runnable onConnect = () -> {};

  /** A server that does not speak HTTP/2 to everyone still gets gRPC calls in it. */
  public Upstream(Transport transport, InetSocketAddress address, boolean http2) {
    this(transport, created -> transport.connect(address, created), http2);
  }

  Upstream(
      Transport transport, Function<Consumer<Channel>, ChannelFuture> connector, boolean http2) {
    this.transport = transport;
    this.connector = connector;
    this.http2 = http2;
  }

  /** Keeps no more idle connections. Requests under way go on. */
  public void retire() {
    retired = true;
    http1Pool.closeIdleSince(Double.POSITIVE_INFINITY);
    http2Pool.closeIdle();
  }

  /** Keeps idle connections again, for a pod that was draining and has been taken back. */
  void reinstate() {
    retired = false;
  }

  /** Runs the task whenever a new connection is about to be made. */
  void onConnect(Runnable task) {
    onConnect = task;
  }

  /** Closes the HTTP/1 connections that have not been used since the given time. */
  void closeIdleSince(double time) {
    http1Pool.closeIdleSince(time);
  }

  boolean isRetired() {
    return retired;
  }

  boolean speaksHttp2() {
    return http2;
  }

  /** Finds the user a link; with {@code unused}, on a connection that has carried no request. */
  void open(boolean asHttp2, boolean unused, LinkUser user) {
    lastUsed = transport.now();
    if (!inUse) {
      inUse = true;
      sweepEvery(SWEEP_SECONDS);
    }
    if (asHttp2) {
      http2Pool.open(user, unused, lastUsed);
    } else {
      http1Pool.open(user, unused, lastUsed);
    }
  }

  void connect(Consumer<Channel> created, Runnable failed) {
    onConnect.run();
    connector
        .apply(created)
        .addListener(
            done -> {
              if (!done.isSuccess()) {
                // A failure can be immediate, and a user must not be called from its own call.
                transport.execute(failed);
              }
            });
  }

  private void sweepEvery(double seconds) {
    sweep.cancel();
    sweep = transport.every(seconds, this::sweep);
  }

  private void sweep() {
    double now = transport.now();
    http1Pool.sweep(now);
    http2Pool.sweep(now);
    if (http1Pool.isEmpty() && http2Pool.isEmpty()) {
      inUse = false;
      sweep.cancel();
    } else if (http1Pool.isInUse() || http2Pool.isInUse()) {
      lastUsed = now;
    } else if (inUse && now - lastUsed > IDLE_SWEEP_SECONDS) {
      inUse = false;
      sweepEvery(IDLE_SWEEP_SECONDS);
    }
  }
}
