package dev.sojourn.examples;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What only a process of its own can show: how it starts, stops and dies. */
@Timeout(60)
class ThumbnailsProcessTest {
  private Process process;

  @AfterEach
  void kill() {
    process.destroyForcibly();
  }

  @Test
  void diesOnTheRequestThatIsOneTooMany() throws IOException, InterruptedException {
    start(Map.of("DIE_AT", "2", "WAIT", "600s", "EARLY_HEAD", "true"));
    int port = awaitPort();

    try (Socket first = request(port)) {
      assertThat(first.getInputStream().read()).isEqualTo('H');
      assertThat(process.isAlive()).isTrue();
      request(port).close();

      assertThat(process.waitFor()).isEqualTo(137);
    }
  }

  @Test
  void servesOnDuringItsStopDelay() throws IOException, InterruptedException {
    start(Map.of("STOP_DELAY", "600s", "WAIT", "1ms"));
    int port = awaitPort();

    process.toHandle().destroy();

    assertThat(process.waitFor(1, TimeUnit.SECONDS)).isFalse();
    try (Socket caller = request(port)) {
      assertThat(caller.getInputStream().read()).isEqualTo('H');
    }
  }

  @Test
  void canRunWithoutEverListening() throws IOException, InterruptedException {
    start(Map.of("START_DELAY", "never"));

    assertThat(process.waitFor(2, TimeUnit.SECONDS)).isFalse();
    assertThat(process.getInputStream().available()).isZero();
  }

  private void start(Map<String, String> variables) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var builder = new ProcessBuilder(java, "-cp", "target/classes", Thumbnails.class.getName());
    builder.environment().putAll(Map.of("PORT", "0", "HOST", "127.0.0.1"));
    builder.environment().putAll(variables);
    process = builder.start();
  }

  private int awaitPort() throws IOException {
    return Integer.parseInt(process.inputReader().readLine().split(" ", -1)[3]);
  }

  private static Socket request(int port) throws IOException {
    var caller = new Socket(InetAddress.getLoopbackAddress(), port);
    caller.getOutputStream().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(US_ASCII));
    return caller;
  }
}
