package dev.sojourn.gateway.http;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Set;

/** The HTTP/1.1 connections to one server. The one that was used last is lent first. */
final class Http1Pool {
  /** What a burst leaves behind is closed after a second, down to this many connections. */
  private static final int MAX_LONG_IDLE = 32;

  private static final double SURPLUS_SECONDS = 1;

  /**
   * A closed connection blocks its port for a minute, so 28,000 ports last for 470 closes a second.
   * Past this many in one sweep, which is 200 a second, connections are reset instead.
   */
  private static final int MAX_GENTLE_CLOSES = 10;

  private final Upstream upstream;
  private final Set<Http1Link> open = new HashSet<>();
  private final ArrayDeque<Http1Link> idle = new ArrayDeque<>(0);
  private int connecting;
  private int closes;

  Http1Pool(Upstream upstream) {
    this.upstream = upstream;
  }

  void open(LinkUser user, boolean unused, double now) {
    while (!unused && !idle.isEmpty()) {
      Http1Link link = idle.removeLast();
      if (link.channel.isActive() && (link.isSafe(now) || user.isRepeatable())) {
        link.lend(user, now);
        return;
      }
      // It is closed and not passed over, as some servers serve one connection at a time.
      link.close(++closes > MAX_GENTLE_CLOSES);
    }
    connecting++;
    upstream.connect(
        channel -> new Http1Link(channel, upstream, this, user).install(),
        () -> {
          connecting--;
          user.unreached();
        });
  }

  void opened(Http1Link link) {
    connecting--;
    open.add(link);
  }

  void keep(Http1Link link) {
    idle.addLast(link);
  }

  void closed(Http1Link link) {
    open.remove(link);
    idle.remove(link);
  }

  void closeIdleSince(double time) {
    while (!idle.isEmpty() && idle.getFirst().idleSeconds(time) >= 0) {
      idle.removeFirst().close(false);
    }
  }

  void sweep(double now) {
    closes = 0;
    while (!idle.isEmpty()) {
      double age = idle.getFirst().idleSeconds(now);
      upstream.keepAlive.stillOpenAfter(age);
      if (age < (idle.size() > MAX_LONG_IDLE ? SURPLUS_SECONDS : KeepAlive.MAX_IDLE_SECONDS)) {
        break;
      }
      idle.removeFirst().close(false);
    }
    if (isInUse()) {
      for (Http1Link link : open.toArray(new Http1Link[0])) {
        if (link.user != null) {
          link.user.checkDeadline(now);
        }
      }
    }
  }

  boolean isInUse() {
    return connecting > 0 || open.size() > idle.size();
  }

  boolean isEmpty() {
    return connecting == 0 && open.isEmpty();
  }
}
