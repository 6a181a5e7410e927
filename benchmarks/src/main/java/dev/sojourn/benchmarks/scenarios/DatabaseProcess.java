package dev.sojourn.benchmarks.scenarios;

import dev.sojourn.examples.Thumbnails;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The sample as a database: a process that works on a few queries at a time. */
final class DatabaseProcess implements AutoCloseable {
  private final Process process;
  private final String url;

  DatabaseProcess(int connections, String queryTime) throws IOException {
    List<String> command = new ArrayList<>(Sample.JAVA);
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Thumbnails.class.getName()));
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder
        .environment()
        .putAll(
            Map.of(
                "HOST",
                "127.0.0.1",
                "PORT",
                "0",
                "WORK_SLOTS",
                "" + connections,
                "WAIT",
                queryTime));
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    String listening = process.inputReader().readLine();
    if (listening == null || !listening.startsWith("listening on port ")) {
      close();
      throw new IOException("the database did not start: " + listening);
    }
    url = "http://127.0.0.1:" + listening.split(" ", -1)[3];
  }

  String url() {
    return url;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
