package dev.sojourn.gateway.http;

import java.util.ArrayList;
import java.util.List;

/** The HTTP/2 connections to one server. Each is filled before another is opened. */
final class Http2Pool {
  /** The least that RFC 9113 recommends a server to allow. It bounds what one connection loses. */
  static final int MAX_STREAMS = 100;

  private final Upstream upstream;
  private final List<Http2Connection> connections = new ArrayList<>(0);

  /** What the server last allowed, which a new connection assumes until it is told. */
  int streamLimit = MAX_STREAMS;

  Http2Pool(Upstream upstream) {
    this.upstream = upstream;
  }

  void open(LinkUser user, boolean unused, double now) {
    for (int i = 0; i < connections.size(); i++) {
      Http2Connection connection = connections.get(i);
      if ((!unused || !connection.isUsed()) && connection.hasRoomFor(user, now)) {
        connection.take(user);
        return;
      }
    }
    var connection = new Http2Connection(upstream, this);
    connections.add(connection);
    connection.take(user);
    upstream.connect(connection::install, connection::unreached);
  }

  void closeIdle() {
    connections.forEach(Http2Connection::closeIfIdle);
  }

  void sweep(double now) {
    if (!connections.isEmpty()) {
      List.copyOf(connections).forEach(connection -> connection.sweep(now));
      connections.removeIf(Http2Connection::isGone);
    }
  }

  boolean isInUse() {
    return connections.stream().anyMatch(connection -> !connection.isIdle());
  }

  boolean isEmpty() {
    return connections.isEmpty();
  }
}
