package dev.sojourn.benchmarks.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A scratch folder and the processes that run in it, all of which end with it. */
final class Stage implements AutoCloseable {
  /** The proxy has one core to itself; the load and the backend share the other. */
  static final String PROXY_CORE = "1";

  static final String LOAD_CORE = "0";
  static final String BOTH_CORES = "0,1";

  final Path folder;
  private final List<Process> started = new CopyOnWriteArrayList<>();

  Stage() throws IOException {
    folder = Files.createTempDirectory("sojourn-proxy-");
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> started.forEach(Process::destroyForcibly)));
  }

  /** Copies a resource to the folder, with the ports filled in. */
  String write(String name, int port, int backend) throws IOException {
    try (InputStream in = requireNonNull(Stage.class.getResourceAsStream(name))) {
      String text =
          new String(in.readAllBytes(), UTF_8)
              .replace("@PORT@", Integer.toString(port))
              .replace("@PORT+1@", Integer.toString(port + 1))
              .replace("@BACKEND+1@", Integer.toString(backend + 1))
              .replace("@BACKEND@", Integer.toString(backend));
      return Files.writeString(folder.resolve(name), text).toString();
    }
  }

  /** Starts a server on a core, and waits until its port is open. */
  Process serve(String cores, InetSocketAddress address, List<String> command)
      throws IOException, InterruptedException {
    Path log = folder.resolve(started.size() + ".log");
    Process process = onCore(cores, command).redirectOutput(log.toFile()).start();
    started.add(process);
    for (int tries = 0; tries < 1200 && process.isAlive(); tries++) {
      try (var probe = new Socket()) {
        probe.connect(address);
        return process;
      } catch (IOException notYet) {
        Thread.sleep(100);
      }
    }
    throw new IOException(command.get(0) + " did not start: " + Files.readString(log));
  }

  /** Runs a program to its end on the load's core, and gives its output. */
  String run(String... command) throws IOException, InterruptedException {
    return outputOf(start(List.of(command)));
  }

  /** Starts a program on the load's core. */
  Process start(List<String> command) throws IOException {
    Process process = onCore(LOAD_CORE, command).start();
    started.add(process);
    return process;
  }

  void pin(long pid, String cores) throws IOException, InterruptedException {
    run("taskset", "-apc", cores, Long.toString(pid));
  }

  static String outputOf(Process process) throws IOException, InterruptedException {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException("A program failed: " + output.strip());
    }
    return output;
  }

  private ProcessBuilder onCore(String cores, List<String> command) {
    var pinned = new ArrayList<>(List.of("taskset", "-c", cores));
    pinned.addAll(command);
    return new ProcessBuilder(pinned).directory(folder.toFile()).redirectErrorStream(true);
  }

  @Override
  public void close() throws IOException {
    started.forEach(process -> process.destroyForcibly().onExit().join());
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
