package dev.sojourn.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.StopSignal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The checkout's {@code e2e/cluster}, and the kubectl that it provides with its own kubeconfig. */
record ClusterScript(Path path) {
  /** Stops short of the command, rather than let it fall back on the user's kubeconfig. */
  private static final String IN_ENVIRONMENT =
      "unset KUBECONFIG; exports=$(\"$0\" env) && eval \"$exports\" && [ -n \"$KUBECONFIG\" ] && exec \"$@\"";

  record Result(boolean succeeded, String output) {}

  static ClusterScript find() {
    Path path = Path.of(System.getProperty("sojourn.home", "."), "e2e", "cluster");
    if (!Files.isExecutable(path)) {
      throw new BadInputException(
          "--cluster builds images, so run it with ./sojourn in a checkout of the source");
    }
    return new ClusterScript(path.toAbsolutePath());
  }

  Result ask(String command) {
    return capture(List.of(path.toString(), command), "");
  }

  /** Runs a long command, with its output on standard error, until it ends or the signal comes. */
  void perform(String command, StopSignal stop) {
    Process process =
        start(
            new ProcessBuilder("bash", "-c", "exec \"$0\" \"$1\" >&2", path.toString(), command)
                .inheritIO());
    while (process.isAlive() && !stop.raised()) {
      stop.sleep(0.1);
    }
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroy);
      process.destroy();
      process.onExit().join();
    } else if (process.exitValue() != 0 && stop.sleep(0.5)) {
      throw new IllegalStateException(
          "'e2e/cluster " + command + "' failed; its messages are above");
    }
  }

  Path kubeconfig() {
    Result result = capture(inEnvironment("printenv", "KUBECONFIG"), "");
    if (!result.succeeded()) {
      throw new IllegalStateException("'e2e/cluster env' gave no kubeconfig: " + result.output());
    }
    return Path.of(result.output().lines().reduce("", (earlier, last) -> last));
  }

  Result kubectl(String input, String... arguments) {
    List<String> command = inEnvironment("kubectl");
    command.addAll(List.of(arguments));
    return capture(command, input);
  }

  private List<String> inEnvironment(String... words) {
    List<String> command = new ArrayList<>(List.of("bash", "-c", IN_ENVIRONMENT, path.toString()));
    command.addAll(List.of(words));
    return command;
  }

  private static Result capture(List<String> command, String input) {
    Process process = start(new ProcessBuilder(command).redirectErrorStream(true));
    try {
      try (OutputStream in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).stripTrailing();
      return new Result(process.onExit().join().exitValue() == 0, output);
    } catch (IOException e) {
      return new Result(false, String.valueOf(e.getMessage()));
    }
  }

  private static Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(String.valueOf(e.getMessage()), e);
    }
  }
}
