package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ListenerTest {
  private static final String HEAD = "GET / HTTP/1.1\r\nHost: x\r\n";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @AutoClose final Transports threads = new Transports(1);
  private final AtomicInteger refusals = new AtomicInteger();

  private int listen(int units) {
    Consumer<Exchange> ok =
        exchange -> exchange.respond(Replies.of(200, "text/plain", new byte[0]));
    return new Port(threads, new Budget(units), ok, refusals::incrementAndGet)
        .bind(new InetSocketAddress(LOOPBACK, 0))
        .join();
  }

  @Test
  void turnsAwayConnectionsPastItsShare() throws IOException {
    int port = listen(2);

    try (var first = new Socket(LOOPBACK, port)) {
      assertThat(statusLine(first, HEAD + "\r\n")).isEqualTo("HTTP/1.1 200 OK");
      try (var second = new Socket(LOOPBACK, port)) {
        assertThat(statusLine(second, HEAD + "\r\n")).isEqualTo("HTTP/1.1 503 Service Unavailable");
      }
    }
    assertThat(refusals).hasValue(1);
  }

  @Test
  void countsAHeadThatHasNotEndedAndGivesItsShareBack() throws IOException {
    int port = listen(4);

    try (var heavy = new Socket(LOOPBACK, port)) {
      assertThat(statusLine(heavy, HEAD + "Name: value\r\n".repeat(100))).contains("503");
    }
    try (var light = new Socket(LOOPBACK, port)) {
      assertThat(statusLine(light, HEAD + "\r\n")).contains("200");
    }
    assertThat(refusals).hasValue(1);
  }

  private static String statusLine(Socket socket, String request) throws IOException {
    socket.setSoTimeout(60_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
  }
}
