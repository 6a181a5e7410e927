package dev.sojourn.gateway.http;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One server's connections on all threads. A connection can be used only on its own thread.
 *
 * <p>Some servers give each connection a worker until it is closed. With one worker and a limit of
 * 1, an idle connection of one thread would keep the server from another thread's request. So when
 * a thread connects, the others close their connections that then stay idle for a moment. Under
 * load none does, so a busy server's connections are kept.
 */
public final class Upstreams {
  private static final double MOMENT_SECONDS = 0.005;

  private final List<Upstream> byThread;

  public Upstreams(Transports threads, InetSocketAddress address, boolean http2) {
    this.byThread = threads.each(thread -> new Upstream(thread, address, http2));
    byThread.forEach(upstream -> upstream.onConnect(() -> makeRoom(upstream)));
  }

  public Upstream on(Transport thread) {
    return byThread.get(thread.index());
  }

  /** See {@link Upstream#retire}; may be called from any thread. */
  public void retire() {
    byThread.forEach(upstream -> upstream.transport.run(upstream::retire));
  }

  /** Undoes {@link #retire}. */
  public void reinstate() {
    byThread.forEach(upstream -> upstream.transport.run(upstream::reinstate));
  }

  /** Closes the connections that stay idle for a moment, for the sake of another gateway's. */
  public void makeRoom() {
    makeRoom(null);
  }

  private void makeRoom(@Nullable Upstream forWhom) {
    for (Upstream other : byThread) {
      if (!other.equals(forWhom)) {
        double now = other.transport.now();
        other.transport.run(
            () -> other.transport.after(MOMENT_SECONDS, () -> other.closeIdleSince(now)));
      }
    }
  }
}
