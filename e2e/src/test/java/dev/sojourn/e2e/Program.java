package dev.sojourn.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** A finished run of kubectl, helm or a script: the tests act as a user would. */
record Program(List<String> command, int exitCode, String printed) {

  static Program run(List<String> command) {
    return run(command, "");
  }

  static Program run(List<String> command, String input) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      try (var stdin = process.getOutputStream()) {
        stdin.write(input.getBytes(UTF_8));
      }
      String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Program(command, process.onExit().join().exitValue(), printed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What it printed. Fails the test unless the program succeeded. */
  String output() {
    assertThat(exitCode).as("%s printed: %s", command, printed).isZero();
    return printed;
  }
}
