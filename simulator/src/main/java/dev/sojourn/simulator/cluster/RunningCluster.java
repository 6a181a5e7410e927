package dev.sojourn.simulator.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** The clock of one run, and the life of its pods. */
final class RunningCluster implements Cluster, PodServers.Lifecycle {
  /** Beyond this many open requests a new one is refused, which bounds a run's memory. */
  private static final int MAX_OPEN_REQUESTS = 1_000_000;

  /**
   * The kubelet restarts a container at once the first time, then after 10 s, doubling up to five
   * minutes. It starts over once the container has run for ten minutes.
   */
  private static final double FIRST_BACK_OFF = 10;

  private static final double MAX_BACK_OFF = 300;
  private static final double BACK_OFF_RESET = 600;

  /** Kubernetes' default grace period. A draining pod gets it on top of the request timeout. */
  private static final double GRACE_SECONDS = 30;

  private final PodModel model;
  private final double drainLimit;
  private final RequestLog requestLog;
  private final PodLog podLog;
  private final SplittableRandom startRandom;
  private final NavigableSet<Pod> starting =
      new TreeSet<>(Comparator.<Pod>comparingDouble(pod -> pod.readyAt).thenComparingInt(Pod::id));
  private final List<Pod> ready = new ArrayList<>();
  private final Timers timers = new Timers();
  private final PodServers servers;
  private final Router router;
  private final Scaler scaler;
  private int nextId;
  private double now;
  private double requestSeconds;

  RunningCluster(
      Scenario scenario,
      Policy policy,
      SplittableRandom random,
      RequestLog requestLog,
      PodLog podLog) {
    this.model = scenario.pods();
    this.requestLog = requestLog;
    this.podLog = podLog;
    drainLimit = scenario.limits().timeout() + GRACE_SECONDS;
    SplittableRandom workRandom = random.split();
    startRandom = random.split();
    SplittableRandom policyRandom = random.split();
    servers =
        new PodServers(model, requestLog, timers, () -> now, workRandom, random.split(), this);
    for (int i = 0; i < scenario.initialPods(); i++) {
      Pod pod = order(Pod.FIRST_REVISION, Double.NEGATIVE_INFINITY);
      pod.used = true;
      pod.phase = Pod.Phase.READY;
      ready.add(pod);
    }
    Policy.Platform platform = policy.install(this, scenario, policyRandom);
    router = platform.router();
    scaler = platform.scaler();
    ready.forEach(pod -> router.podReady(pod, 0));
  }

  /** Handles the events inside the cluster up to and at {@code time}. */
  void runUntil(double time) {
    while (true) {
      double completion = servers.nextCompletion();
      double readiness = starting.isEmpty() ? Double.POSITIVE_INFINITY : starting.first().readyAt;
      double timer = timers.next();
      double deadline = router.nextDeadline();
      if (completion <= time
          && completion <= readiness
          && completion <= timer
          && completion <= deadline) {
        advanceTo(completion);
        servers.completeNext();
      } else if (readiness <= time && readiness <= timer && readiness <= deadline) {
        advanceTo(readiness);
        becomeReady(starting.first());
      } else if (timer <= time && timer <= deadline) {
        advanceTo(timer);
        timers.runNext();
      } else if (deadline <= time) {
        advanceTo(deadline);
        router.deadlineReached(now);
      } else {
        advanceTo(time);
        return;
      }
    }
  }

  void arrive(Request request) {
    requestLog.arrived(request);
    if (open() > MAX_OPEN_REQUESTS) {
      refuse(request);
      return;
    }
    router.arrive(request, now);
    scaler.requestArrived(now);
  }

  void tick(int second) {
    scaler.everySecond(second);
  }

  long open() {
    return requestLog.allArrivals() - requestLog.allEnded();
  }

  private void advanceTo(double time) {
    if (time > now) {
      podLog.elapse(now, time, servers.occupied());
      requestSeconds += (time - now) * (double) open();
      now = time;
    }
  }

  private void start(Pod pod) {
    for (Fault fault : model.faults()) {
      if (fault.effect() instanceof Fault.NeverReady && fault.applies(pod, now, startRandom)) {
        pod.startUntil(Double.POSITIVE_INFINITY);
      }
    }
    starting.add(pod);
  }

  private void becomeReady(Pod pod) {
    starting.remove(pod);
    pod.phase = Pod.Phase.READY;
    ready.add(pod);
    if (pod.restarts == 0) {
      scaler.podStarted(pod, now - pod.orderedAt);
    }
    router.podReady(pod, now);
  }

  @Override
  public void released(Pod pod) {
    if (pod.phase == Pod.Phase.DRAINING && pod.inFlight() == 0) {
      stop(pod, model.stopTime());
      router.podStopped(pod, now);
    }
  }

  @Override
  public void died(Pod pod) {
    if (pod.phase == Pod.Phase.DRAINING) {
      kill(pod);
      return;
    }
    ready.remove(pod);
    pod.phase = Pod.Phase.STARTING;
    pod.restarts++;
    servers.breakOff(pod);
    router.podDied(pod, now);
    double wait = now - pod.readyAt >= BACK_OFF_RESET ? 0 : pod.backOff;
    pod.backOff = Math.min(MAX_BACK_OFF, Math.max(FIRST_BACK_OFF, 2 * wait));
    pod.startUntil(now + wait + model.startTime().sample(startRandom));
    start(pod);
  }

  private void kill(Pod pod) {
    if (pod.phase == Pod.Phase.DRAINING) {
      stop(pod, 0);
      servers.breakOff(pod);
      router.podStopped(pod, now);
    }
  }

  private void stop(Pod pod, double seconds) {
    pod.phase = Pod.Phase.STOPPED;
    if (seconds == 0) {
      podLog.stopped(pod, now);
    } else {
      timers.at(now + seconds, () -> podLog.stopped(pod, now));
    }
  }

  private Pod order(String revision, double readyAt) {
    Pod pod = new Pod(nextId++, revision, model.cores(), now, readyAt);
    podLog.ordered(pod);
    return pod;
  }

  @Override
  public double now() {
    return now;
  }

  @Override
  public int ordered() {
    return starting.size() + ready.size();
  }

  @Override
  public List<Pod> ready() {
    return ready;
  }

  @Override
  public Collection<Pod> starting() {
    return starting;
  }

  @Override
  public long arrivals() {
    return requestLog.allArrivals();
  }

  @Override
  public double requestSeconds() {
    return requestSeconds;
  }

  @Override
  public void send(Request request, Pod pod, ResponseListener listener) {
    if (!pod.isUp()) {
      throw new IllegalArgumentException(pod.name() + " accepts no connections");
    }
    request.listener = listener;
    requestLog.sent(request, pod);
    servers.accept(request, pod);
  }

  @Override
  public void fail(Request request) {
    requestLog.failed(request);
  }

  @Override
  public void at(double time, Runnable task) {
    timers.at(time, task);
  }

  @Override
  public void refuse(Request request) {
    requestLog.failed(request);
    if (request.pod != null) {
      servers.drop(request);
    }
  }

  @Override
  public Pod startPod(String revision) {
    Pod pod = order(revision, now + model.startTime().sample(startRandom));
    start(pod);
    return pod;
  }

  @Override
  public void drain(Pod pod) {
    ready.remove(pod);
    router.podDraining(pod, now);
    pod.phase = Pod.Phase.DRAINING;
    if (pod.inFlight() > 0) {
      timers.at(now + drainLimit, () -> kill(pod));
    }
    released(pod);
  }

  @Override
  public void replace(Pod pod) {
    remove(pod);
    startPod(pod.revision());
  }

  @Override
  public void remove(Pod pod) {
    if (starting.remove(pod)) {
      stop(pod, model.stopTime());
      if (pod.restarts > 0) {
        router.podStopped(pod, now);
      }
    } else if (pod.phase == Pod.Phase.READY) {
      drain(pod);
    } else {
      throw new IllegalArgumentException(pod.name() + " is neither ready nor starting");
    }
  }

  @Override
  public void scaleTo(int replicas, Comparator<Pod> removalOrder) {
    while (ordered() < replicas) {
      startPod();
    }
    while (ordered() > replicas && !starting.isEmpty()) {
      remove(Collections.min(starting, Pod.NEWEST_FIRST));
    }
    while (ordered() > replicas) {
      drain(Collections.min(ready, removalOrder));
    }
  }
}
