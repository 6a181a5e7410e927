package dev.sojourn.benchmarks.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Sends POSTs at a steady rate, each of whose callers gives up after a second. */
final class AbandonedLoad implements AutoCloseable {

  private static final byte[] REQUEST =
      ("POST / HTTP/1.1\r\nHost: function\r\nContent-Length: 10000\r\n\r\n" + "x".repeat(10_000))
          .getBytes(UTF_8);

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final ArrayDeque<Socket> waiting = new ArrayDeque<>();
  private final Future<?> running;
  private final int rate;

  AbandonedLoad(InetSocketAddress address, int rate) {
    this.rate = rate;
    running =
        timer.scheduleAtFixedRate(() -> send(address), 0, 1_000_000 / rate, TimeUnit.MICROSECONDS);
  }

  private synchronized void send(InetSocketAddress address) {
    try {
      var socket = new Socket(address.getAddress(), address.getPort());
      // A reset leaves no TIME_WAIT behind, which would use up the ports.
      socket.setSoLinger(true, 0);
      waiting.add(socket);
      socket.getOutputStream().write(REQUEST);
      if (waiting.size() > rate) {
        waiting.remove().close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    boolean failed = running.isDone();
    timer.shutdown();
    for (Socket socket : waiting) {
      socket.close();
    }
    if (failed) {
      throw new IOException("The gateway did not take the overload's connections");
    }
  }
}
