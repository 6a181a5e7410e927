package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNull;

import dev.sojourn.gateway.routing.PodEndpoint;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A pod on this machine. As on a cluster, it keeps its name when its process is started again. */
final class LocalPod {
  /*
   *   WAITING ──> STARTING ──> READY ──> DRAINING ──> STOPPING
   *      ^───────────┴───────────┘ the process dies
   *
   * A pod that is removed before it is ready goes straight to STOPPING.
   */
  enum Phase {
    /** It has no process, and gets one when its back-off is over. */
    WAITING,
    STARTING,
    READY,
    DRAINING,
    STOPPING
  }

  final String name;
  private final CrashLoopBackOff backOff = new CrashLoopBackOff();
  private @Nullable PodProcess process;
  private Phase phase = Phase.WAITING;
  private double since;
  private double startAt;
  private boolean restarted;

  LocalPod(String name, double now) {
    this.name = name;
    since = now;
    startAt = now;
  }

  Phase phase() {
    return phase;
  }

  double secondsInPhase(double now) {
    return now - since;
  }

  boolean restarted() {
    return restarted;
  }

  /** Of a pod that is starting, ready or draining. */
  PodProcess process() {
    return requireNonNull(process);
  }

  void startIfDue(PodCommand command, Consumer<String> log, double now) throws IOException {
    if (now >= startAt) {
      startAt = now;
      process = new PodProcess(name, command, log);
      enter(Phase.STARTING, now);
    }
  }

  /** Clears away a process that has died or did not start. Gives the seconds until the next. */
  double backOff(double now) {
    kill();
    process = null;
    restarted = true;
    double delay = backOff.delayAfter(now - startAt);
    startAt = now + delay;
    enter(Phase.WAITING, now);
    return delay;
  }

  /** A ready pod is drained first. */
  void remove(double now) {
    enter(phase == Phase.READY ? Phase.DRAINING : Phase.STOPPING, now);
  }

  void enter(Phase next, double now) {
    phase = next;
    since = now;
    if (process != null && next == Phase.STOPPING) {
      process.terminate();
    } else if (process != null) {
      process.rememberChildren();
    }
  }

  PodEndpoint endpoint(boolean http2) {
    PodEndpoint.State state =
        phase == Phase.READY ? PodEndpoint.State.READY : PodEndpoint.State.DRAINING;
    return new PodEndpoint(name, process().address(), http2, state, List.of());
  }

  boolean allExited() {
    return process == null || process.allExited();
  }

  void kill() {
    if (process != null) {
      process.kill();
    }
  }
}
