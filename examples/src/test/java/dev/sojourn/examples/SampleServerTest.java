package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

class SampleServerTest {
  private static final Map<String, String> SETTINGS =
      Map.of("PORT", "0", "HOST", "127.0.0.1", "WAIT", "1ms");

  /** Repeated, as the server may be quick enough by chance. */
  @RepeatedTest(10)
  void answersARequestThatCameJustBeforeTheStop() throws IOException {
    var function = new Thumbnails(SETTINGS);
    function.listen();

    try (var caller = new Socket(InetAddress.getLoopbackAddress(), function.port())) {
      caller.setSoTimeout(20_000);
      caller.getOutputStream().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(US_ASCII));
      function.close();

      assertThat(new String(caller.getInputStream().readAllBytes(), US_ASCII))
          .startsWith("HTTP/1.1 200");
    }
  }

  @Test
  void canBeStoppedBeforeItListens() throws IOException {
    assertThatNoException().isThrownBy(new Thumbnails(SETTINGS)::close);
  }
}
