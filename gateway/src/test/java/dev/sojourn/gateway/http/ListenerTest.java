package dev.sojourn.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ListenerTest {
  @AutoClose final Transport transport = new Transport();

  @Test
  void turnsAwayConnectionsPastItsShare() throws IOException {
    var listener =
        new Listener(
            transport,
            new Budget(2),
            exchange -> exchange.respond(Replies.of(200, "text/plain", new byte[0])));
    InetAddress loopback = InetAddress.getLoopbackAddress();
    int port = listener.bind(new InetSocketAddress(loopback, 0)).join();

    try (var first = new Socket(loopback, port)) {
      assertThat(statusLine(first)).isEqualTo("HTTP/1.1 200 OK");
      try (var second = new Socket(loopback, port)) {
        assertThat(statusLine(second)).isEqualTo("HTTP/1.1 503 Service Unavailable");
      }
    }
  }

  private static String statusLine(Socket socket) throws IOException {
    socket.getOutputStream().write("GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8));
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
  }
}
