package dev.sojourn.cli.run;

import dev.sojourn.gateway.routing.PodEndpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A process that stands for a pod, together with the processes that it starts. */
final class LocalPod {
  enum Phase {
    STARTING,
    READY,
    DRAINING,
    STOPPING
  }

  final String name;
  private final InetSocketAddress address;
  private final Process process;
  private final ProcessOutput output;
  private final Readiness readiness;

  /** Remembered, because children are no longer descendants once their parent has died. */
  private final Set<ProcessHandle> family = new HashSet<>();

  private CompletableFuture<Boolean> probe = CompletableFuture.completedFuture(false);
  private Phase phase = Phase.STARTING;
  private double since;

  LocalPod(String name, PodCommand command, Consumer<String> log, double now) throws IOException {
    this.name = name;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = new InetSocketAddress(free.getInetAddress(), free.getLocalPort());
    }
    readiness = command.readiness();
    process = command.process(name, address.getPort()).start();
    process.getOutputStream().close();
    output = new ProcessOutput(process, line -> log.accept("[" + name + "] " + line));
    family.add(process.toHandle());
    since = now;
  }

  Phase phase() {
    return phase;
  }

  double secondsInPhase(double now) {
    return now - since;
  }

  void enter(Phase next, double now) {
    phase = next;
    since = now;
    rememberChildren();
    if (next == Phase.STOPPING) {
      family.forEach(ProcessHandle::destroy);
    }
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

  PodEndpoint endpoint(boolean http2) {
    PodEndpoint.State state =
        phase == Phase.READY ? PodEndpoint.State.READY : PodEndpoint.State.DRAINING;
    return new PodEndpoint(name, address, http2, state, List.of());
  }

  int port() {
    return address.getPort();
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

  void kill() {
    rememberChildren();
    family.forEach(ProcessHandle::destroyForcibly);
  }
}
