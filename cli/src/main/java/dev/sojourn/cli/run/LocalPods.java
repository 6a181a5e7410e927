package dev.sojourn.cli.run;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.run.LocalPod.Phase;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.reports.PodLoad;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Keeps a function's processes at the count ordered, as a Deployment keeps its pods. */
final class LocalPods {
  private static final double MAX_BACKOFF = 30;

  /** A report this much later than a pod's last change is sure to reflect it. */
  private static final double REPORT_DELAY = 0.5;

  /** How long open streams may keep a draining pod, beyond the function's timeout. */
  private static final double STREAM_GRACE = 30;

  private static final double SLOW_START = 15;

  private final String function;
  private final PodCommand command;
  private final LocalRuntime.Listener listener;
  private final List<LocalPod> pods = new ArrayList<>();
  private List<PodLoad> loads = List.of();
  private int ordered;
  private int started;
  private boolean proven;
  private boolean toldOfSlowStart;
  private double backoff;
  private double nextStart;

  LocalPods(String function, PodCommand command, LocalRuntime.Listener listener) {
    this.function = function;
    this.command = command;
    this.listener = listener;
  }

  int ordered() {
    return ordered;
  }

  int ready() {
    return in(Phase.READY).size();
  }

  /**
   * Whether a process has ever become ready. Until then, a failure is taken for a wrong command.
   */
  boolean proven() {
    return proven;
  }

  List<PodEndpoint> endpoints(boolean http2) {
    return in(Phase.READY, Phase.DRAINING).stream().map(pod -> pod.endpoint(http2)).toList();
  }

  /** Those still starting go first, and then the idlest. */
  void scaleTo(int replicas, double now) {
    ordered = replicas;
    List<LocalPod> live = in(Phase.STARTING, Phase.READY);
    live.stream()
        .sorted(
            Comparator.comparing(LocalPod::phase)
                .thenComparing(this::inFlight)
                .thenComparing(pod -> -idleSeconds(pod)))
        .limit(Math.max(0, live.size() - replicas))
        .forEach(
            pod -> pod.enter(pod.phase() == Phase.READY ? Phase.DRAINING : Phase.STOPPING, now));
  }

  /** Stops the draining pods that the gateway has finished with. */
  void observe(List<PodLoad> reported, double timeout, double now) {
    loads = reported;
    for (LocalPod pod : in(Phase.DRAINING)) {
      double waited = pod.secondsInPhase(now);
      if ((waited > REPORT_DELAY && inFlight(pod) == 0) || waited > timeout + STREAM_GRACE) {
        pod.enter(Phase.STOPPING, now);
      }
    }
    in(Phase.STARTING).forEach(LocalPod::rememberChildren);
  }

  /** Notes what the processes have done since the last call, and starts those that are missing. */
  void tend(double now, DoubleConsumer startTimes) {
    for (LocalPod pod : List.copyOf(pods)) {
      if (pod.phase() == Phase.STOPPING) {
        if (pod.allExited() || pod.secondsInPhase(now) > command.gracePeriod()) {
          remove(pod);
        }
      } else if (pod.exited()) {
        remove(pod);
        failed(pod.name + " " + pod.ending(), now);
      } else if (pod.phase() == Phase.STARTING) {
        watchStart(pod, now, startTimes);
      }
    }
    while (in(Phase.STARTING, Phase.READY).size() < ordered && now >= nextStart) {
      String name = function + "-" + ++started;
      try {
        pods.add(new LocalPod(name, command, listener::podOutput, now));
      } catch (IOException | IllegalArgumentException e) {
        failed(name + ": " + e.getMessage(), now);
      }
    }
  }

  void stopAll(double now) {
    pods.forEach(pod -> pod.enter(Phase.STOPPING, now));
  }

  boolean allExited() {
    return pods.stream().allMatch(LocalPod::allExited);
  }

  void killAll() {
    pods.forEach(LocalPod::kill);
  }

  private void watchStart(LocalPod pod, double now, DoubleConsumer startTimes) {
    if (pod.passedProbe()) {
      startTimes.accept(pod.secondsInPhase(now));
      pod.enter(Phase.READY, now);
      proven = true;
      backoff = 0;
    } else if (!proven && !toldOfSlowStart && pod.secondsInPhase(now) > SLOW_START) {
      toldOfSlowStart = true;
      listener.warning(
          pod.name
              + " is not ready on port "
              + pod.port()
              + " yet. Does it listen on the port in PORT?");
    }
  }

  private void remove(LocalPod pod) {
    pod.kill();
    pods.remove(pod);
  }

  private void failed(String what, double now) {
    if (!proven) {
      throw new BadInputException("the command of " + function + " did not start: " + what);
    }
    listener.warning(what);
    backoff = Math.min(MAX_BACKOFF, Math.max(1, 2 * backoff));
    nextStart = now + backoff;
  }

  private int inFlight(LocalPod pod) {
    return loads.stream()
        .filter(load -> load.name().equals(pod.name))
        .mapToInt(PodLoad::inFlight)
        .sum();
  }

  private double idleSeconds(LocalPod pod) {
    return loads.stream()
        .filter(load -> load.name().equals(pod.name))
        .mapToDouble(PodLoad::idleSeconds)
        .sum();
  }

  private List<LocalPod> in(Phase... phases) {
    List<Phase> wanted = List.of(phases);
    return pods.stream().filter(pod -> wanted.contains(pod.phase())).toList();
  }
}
