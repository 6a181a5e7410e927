package dev.sojourn.benchmarks.live;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sojourn.cli.Sojourn;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One {@code sojourn ... -o json} command, in a process of its own. */
final class Invocation implements AutoCloseable {
  private final Path out;
  private final Path err;
  private final Process process;

  /** File names among the space-separated {@code arguments} are relative to {@code folder}. */
  Invocation(Path folder, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Sojourn.class.getName()));
    command.addAll(List.of((arguments + " -o json").split(" ", -1)));
    out = Files.createTempFile(folder, "out", ".json");
    err = Files.createTempFile(folder, "err", ".txt");
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  static JsonNode run(Path folder, String arguments) throws IOException, InterruptedException {
    try (Invocation invocation = new Invocation(folder, arguments)) {
      return invocation.result();
    }
  }

  /** Waits for a remark on standard error, and returns the pattern's first group. */
  String awaitRemark(Pattern remark) throws IOException, InterruptedException {
    while (process.isAlive()) {
      Matcher found = remark.matcher(Files.readString(err));
      if (found.find()) {
        return found.group(1);
      }
      Thread.sleep(100);
    }
    throw failure();
  }

  JsonNode result() throws IOException, InterruptedException {
    process.waitFor();
    if (Files.size(out) == 0) {
      throw failure();
    }
    return new ObjectMapper().readTree(out.toFile());
  }

  /** Ends it as Ctrl-C would, after which it prints its result. */
  void stop() {
    process.destroy();
  }

  @Override
  public void close() {
    stop();
  }

  private IOException failure() throws IOException {
    return new IOException("sojourn failed: " + Files.readString(err));
  }
}
