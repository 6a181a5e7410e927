package dev.sojourn.gateway.routing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sojourn.gateway.routing.PodEndpoint.State;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real server or client, run in {@code src/test/interop}. One that is missing fails the test. */
final class Program implements AutoCloseable {
  static final Path FOLDER = Path.of("src/test/interop");
  private static final Pattern ADDRESS = Pattern.compile("127\\.0\\.0\\.1:([1-9]\\d*)\\s");

  private final Path out = Files.createTempFile("program", ".out");
  private final Path errors = Files.createTempFile("program", ".err");
  private final Process process;

  /** The command is divided at its spaces. */
  Program(String command) throws IOException {
    var builder = new ProcessBuilder(command.split(" +", -1)).directory(FOLDER.toFile());
    builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
    process = builder.redirectOutput(out.toFile()).redirectError(errors.toFile()).start();
  }

  /** Runs a command that must succeed, and gives its standard output. */
  static String run(String command) throws IOException, InterruptedException {
    try (var program = new Program(command)) {
      assertThat(program.process.waitFor(3, TimeUnit.MINUTES)).as("%s ends", command).isTrue();
      assertThat(program.process.exitValue()).as("%s: %s", command, program.log()).isZero();
      return Files.readString(program.out, ISO_8859_1);
    }
  }

  private String log() throws IOException {
    return Files.readString(out, ISO_8859_1) + Files.readString(errors, ISO_8859_1);
  }

  Matcher awaitOutput(Pattern pattern) throws IOException {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !process.isAlive() || pattern.matcher(log()).find());
    Matcher found = pattern.matcher(log());
    assertThat(found.find()).as(log()).isTrue();
    return found;
  }

  /** Waits for a server to print its address. */
  int port() throws IOException {
    return Integer.parseInt(awaitOutput(ADDRESS).group(1));
  }

  PodEndpoint asPod(boolean http2) throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port());
    return new PodEndpoint("real", address, http2, State.READY, List.of());
  }

  @Override
  public void close() throws IOException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
    Files.delete(out);
    Files.delete(errors);
  }
}
