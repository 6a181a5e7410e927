package dev.sojourn.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.regex.Matcher.quoteReplacement;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A finished run of kubectl, helm or a script: the tests act as a user would. */
record Program(List<String> command, int exitCode, String printed) {

  /** Each %s takes the next value. The line is split first, so a value may hold spaces. */
  static Program line(String line, Object... values) {
    Iterator<Object> next = List.of(values).iterator();
    Pattern gap = Pattern.compile("%s");
    return run(
        Stream.of(line.split(" "))
            .map(
                word ->
                    gap.matcher(word).replaceAll(found -> quoteReplacement(next.next().toString())))
            .toList(),
        "");
  }

  /** Runs Bash in a folder, up to the first command that fails. */
  static Program script(Path folder, String script, String... arguments) {
    var command =
        new ArrayList<>(List.of("bash", "-ec", "cd \"$0\"\n" + script, folder.toString()));
    command.addAll(List.of(arguments));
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
