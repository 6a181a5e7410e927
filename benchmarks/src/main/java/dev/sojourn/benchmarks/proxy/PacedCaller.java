package dev.sojourn.benchmarks.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.locks.LockSupport;

/** Sends one request each millisecond on one connection, and times each answer. */
final class PacedCaller {
  private static final byte[] REQUEST = "GET / HTTP/1.1\r\nHost: function\r\n\r\n".getBytes(UTF_8);
  private static final long GAP_NANOS = 1_000_000;

  private PacedCaller() {}

  static double[] milliseconds(InetSocketAddress address, int requests) throws IOException {
    double[] times = new double[requests];
    byte[] buffer = new byte[4096];
    try (var socket = new Socket()) {
      socket.connect(address);
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(30_000);
      long start = System.nanoTime();
      for (int i = 0; i < requests; i++) {
        LockSupport.parkNanos(start + i * GAP_NANOS - System.nanoTime());
        long sent = System.nanoTime();
        socket.getOutputStream().write(REQUEST);
        readAnswer(socket.getInputStream(), buffer);
        times[i] = (System.nanoTime() - sent) / 1e6;
      }
    }
    return times;
  }

  private static void readAnswer(InputStream in, byte[] buffer) throws IOException {
    String answer = "";
    // The backend's body ends like this, and no header does.
    while (!answer.endsWith("..\n")) {
      int read = in.read(buffer);
      if (read < 0) {
        throw new IOException("The connection closed after: " + answer);
      }
      answer += new String(buffer, 0, read, UTF_8);
    }
  }
}
