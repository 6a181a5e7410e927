package dev.sojourn.cli.run;

import dev.sojourn.autoscaler.control.PodLimits;
import dev.sojourn.autoscaler.control.Replacement;
import dev.sojourn.autoscaler.control.ScaleTarget;
import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.run.LocalPod.Phase;
import dev.sojourn.gateway.routing.PodEndpoint;
import dev.sojourn.reports.PodLoad;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** A function's processes, kept as a ReplicaSet and the kubelets keep its pods. */
final class LocalPods implements ScaleTarget {
  /** A report this much later than a pod's last change is sure to reflect it. */
  private static final double REPORT_DELAY = 0.5;

  /** How long open streams may keep a draining pod, beyond the function's timeout. */
  private static final double STREAM_GRACE = 30;

  private static final double SLOW_START = 15;

  private final String function;
  private final PodCommand command;
  private final LocalRuntime.Listener listener;
  private final Consumer<PodLimits> gateway;
  private final List<LocalPod> pods = new ArrayList<>();
  private int created;
  private boolean proven;
  private boolean toldOfSlowStart;

  LocalPods(
      String function,
      PodCommand command,
      LocalRuntime.Listener listener,
      Consumer<PodLimits> gateway) {
    this.function = function;
    this.command = command;
    this.listener = listener;
    this.gateway = gateway;
  }

  @Override
  public int ordered() {
    return live().size();
  }

  @Override
  public int ready() {
    return in(Phase.READY).size();
  }

  @Override
  public List<Replica> replicas() {
    return live().stream().map(pod -> new Replica(pod.name, pod.phase() == Phase.READY)).toList();
  }

  @Override
  public void scale(int count, List<String> removalOrder, double now) {
    removalOrder.stream()
        .limit(Math.max(0, ordered() - count))
        .forEach(name -> named(name).remove(now));
    for (int missing = count - ordered(); missing > 0; missing--) {
      add(now);
    }
  }

  @Override
  public void replace(Replacement replacement, double now) {
    named(replacement.pod()).remove(now);
    add(now);
    listener.warning("Replacing " + replacement.pod() + ", as " + replacement.reason() + ".");
    listener.replaced(function, replacement.pod());
  }

  @Override
  public void limit(PodLimits limits, double now) {
    gateway.accept(limits);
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

  /** Stops the draining pods that the gateway has finished with. */
  void observe(List<PodLoad> loads, double timeout, double now) {
    for (LocalPod pod : in(Phase.DRAINING)) {
      double waited = pod.secondsInPhase(now);
      boolean busy =
          loads.stream().anyMatch(load -> load.name().equals(pod.name) && load.inFlight() > 0);
      if ((waited > REPORT_DELAY && !busy) || waited > timeout + STREAM_GRACE) {
        pod.enter(Phase.STOPPING, now);
      }
    }
    in(Phase.STARTING).forEach(pod -> pod.process().rememberChildren());
  }

  /** Notes what the processes have done since the last call, and starts those that are due. */
  void tend(double now, DoubleConsumer startTimes) {
    for (LocalPod pod : List.copyOf(pods)) {
      if (pod.phase() == Phase.WAITING) {
        start(pod, now);
      } else if (pod.phase() == Phase.STOPPING) {
        if (pod.allExited() || pod.secondsInPhase(now) > command.gracePeriod()) {
          pod.kill();
          pods.remove(pod);
        }
      } else if (pod.process().exited()) {
        failed(pod, pod.name + " " + pod.process().ending(), now);
      } else if (pod.phase() == Phase.STARTING) {
        watchStart(pod, now, startTimes);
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

  private void add(double now) {
    pods.add(new LocalPod(function + "-" + ++created, now));
  }

  private void start(LocalPod pod, double now) {
    try {
      pod.startIfDue(command, listener::podOutput, now);
    } catch (IOException | IllegalArgumentException e) {
      failed(pod, pod.name + ": " + e.getMessage(), now);
    }
  }

  private void watchStart(LocalPod pod, double now, DoubleConsumer startTimes) {
    if (pod.process().passedProbe()) {
      if (!pod.restarted()) {
        startTimes.accept(pod.secondsInPhase(now));
      }
      pod.enter(Phase.READY, now);
      proven = true;
    } else if (!proven && !toldOfSlowStart && pod.secondsInPhase(now) > SLOW_START) {
      toldOfSlowStart = true;
      listener.warning(
          pod.name
              + " is not ready on port "
              + pod.process().address().getPort()
              + " yet. Does it listen on the port in PORT?");
    }
  }

  private void failed(LocalPod pod, String what, double now) {
    if (!proven) {
      throw new BadInputException("the command of " + function + " did not start: " + what);
    }
    if (pod.phase() == Phase.DRAINING) {
      pod.kill();
      pods.remove(pod);
      listener.warning(what);
      return;
    }
    double delay = pod.backOff(now);
    listener.warning(
        what + " (starting it again" + (delay == 0 ? "" : " in " + Format.duration(delay)) + ")");
  }

  private LocalPod named(String name) {
    return pods.stream().filter(pod -> pod.name.equals(name)).findFirst().orElseThrow();
  }

  private List<LocalPod> live() {
    return in(Phase.WAITING, Phase.STARTING, Phase.READY);
  }

  private List<LocalPod> in(Phase... phases) {
    List<Phase> wanted = List.of(phases);
    return pods.stream().filter(pod -> wanted.contains(pod.phase())).toList();
  }
}
