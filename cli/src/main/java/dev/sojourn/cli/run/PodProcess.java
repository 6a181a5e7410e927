package dev.sojourn.cli.run;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One run of a pod's command, together with the processes that it starts. */
final class PodProcess {
  private final InetSocketAddress address;
  private final Process process;
  private final ProcessOutput output;
  private final Readiness readiness;

  /** Remembered, because children are no longer descendants once their parent has died. */
  private final Set<ProcessHandle> family = new HashSet<>();

  private CompletableFuture<Boolean> probe = CompletableFuture.completedFuture(false);

  PodProcess(String pod, PodCommand command, Consumer<String> log) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = new InetSocketAddress(free.getInetAddress(), free.getLocalPort());
    }
    readiness = command.readiness();
    process = command.process(pod, address.getPort()).start();
    process.getOutputStream().close();
    output = new ProcessOutput(process, line -> log.accept("[" + pod + "] " + line));
    family.add(process.toHandle());
  }

  InetSocketAddress address() {
    return address;
  }

  void rememberChildren() {
    process.descendants().forEach(family::add);
  }

  /** Never blocks: it gives the last probe's result, and starts the next. */
  boolean passedProbe() {
    if (probe.isDone() && !probe.join()) {
      probe = CompletableFuture.supplyAsync(() -> readiness.holds(address));
    }
    return probe.getNow(false);
  }

  boolean exited() {
    return !process.isAlive();
  }

  boolean allExited() {
    return family.stream().noneMatch(ProcessHandle::isAlive);
  }

  /** How it ended, once it has {@link #exited}. */
  String ending() {
    String words = output.lastWords();
    return "exited with status " + process.exitValue() + (words.isEmpty() ? "" : ": " + words);
  }

  void terminate() {
    rememberChildren();
    family.forEach(ProcessHandle::destroy);
  }

  void kill() {
    rememberChildren();
    family.forEach(ProcessHandle::destroyForcibly);
  }
}
