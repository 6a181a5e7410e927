package dev.sojourn.gateway.http;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A server that requests are sent to, a pod or another gateway, with its pool of connections. */
public final class Upstream {
  /** The sweep is what notices a slow caller, so that no request needs a timer of its own. */
  private static final double SWEEP_SECONDS = CallerWait.SLOW_SECONDS;

  final Transport transport;
  private final InetSocketAddress address;
  private final boolean http2;
  private final Set<Link> open = new HashSet<>();
  private final ArrayDeque<Link> idleHttp1 = new ArrayDeque<>(0);
  private final ArrayDeque<Link> idleHttp2 = new ArrayDeque<>(0);
  private Alarm sweep = Alarm.NONE;
  private boolean retired;
  private Runnable onConnect = () -> {};

  /** A server that does not speak HTTP/2 to everyone still gets gRPC calls in it. */
  public Upstream(Transport transport, InetSocketAddress address, boolean http2) {
    this.transport = transport;
    this.address = address;
    this.http2 = http2;
  }

  /** Keeps no more idle connections. Requests under way go on. */
  public void retire() {
    retired = true;
    for (Link link : List.copyOf(open)) {
      if (link.user == null) {
        Sockets.close(link.connection);
      }
    }
  }

  /** Runs the task whenever a new connection is about to be made. */
  void onConnect(Runnable task) {
    onConnect = task;
  }

  /** Closes the HTTP/1 connections that have not been used since the given time. */
  void closeIdleSince(double time) {
    while (!idleHttp1.isEmpty() && idleHttp1.getFirst().idleSince <= time) {
      Sockets.close(idleHttp1.removeFirst().connection);
    }
  }

  boolean isRetired() {
    return retired;
  }

  boolean speaksHttp2() {
    return http2;
  }

  void open(boolean asHttp2, LinkUser user) {
    ArrayDeque<Link> idle = asHttp2 ? idleHttp2 : idleHttp1;
    double now = transport.now();
    for (Link link = idle.pollLast(); link != null; link = idle.pollLast()) {
      if (link.isFresh(now)) {
        link.lend(user);
        return;
      }
    }
    onConnect.run();
    transport
        .connect(
            address,
            channel -> {
              Link link =
                  asHttp2 ? new Http2Link(channel, this, user) : new Http1Link(channel, this, user);
              channel.pipeline().addLast(link);
            })
        .addListener(
            done -> {
              if (!done.isSuccess()) {
                // A failure can be immediate, and the user must not be called from its own call.
                transport.execute(user::unreached);
              }
            });
  }

  void opened(Link link) {
    if (open.isEmpty()) {
      sweep = transport.every(SWEEP_SECONDS, this::sweep);
    }
    open.add(link);
  }

  void keep(Link link) {
    idleLike(link).addLast(link);
  }

  void closed(Link link) {
    open.remove(link);
    idleLike(link).remove(link);
    if (open.isEmpty()) {
      sweep.cancel();
    }
  }

  private ArrayDeque<Link> idleLike(Link link) {
    return link instanceof Http2Link ? idleHttp2 : idleHttp1;
  }

  private void sweep() {
    double now = transport.now();
    for (Link link : open.toArray(new Link[0])) {
      link.sweep(now);
    }
  }
}
