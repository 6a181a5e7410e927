package dev.sojourn.simulator.cluster;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.DoubleConsumer;

/** The state of one run, and what each kind of event does to it. */
final class RunningCluster implements Cluster {
  /** Beyond this many open requests a new one is refused, which bounds a run's memory. */
  private static final int MAX_OPEN_REQUESTS = 1_000_000;

  private final PodModel model;
  private final RequestLog requestLog;
  private final PodLog podLog;
  private final SplittableRandom serviceRandom;
  private final SplittableRandom startRandom;
  private final NavigableSet<Pod> starting =
      new TreeSet<>(Comparator.<Pod>comparingDouble(pod -> pod.readyAt).thenComparingInt(Pod::id));
  private final List<Pod> ready = new ArrayList<>();
  private final BusyPods busy = new BusyPods();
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
    serviceRandom = random.split();
    startRandom = random.split();
    for (int i = 0; i < scenario.initialPods(); i++) {
      Pod pod = order(Double.NEGATIVE_INFINITY);
      pod.used = true;
      ready.add(pod);
    }
    Policy.Platform platform = policy.install(this, scenario, random.split());
    router = platform.router();
    scaler = platform.scaler();
    ready.forEach(pod -> router.podReady(pod, 0));
  }

  /** Handles the events inside the cluster up to and at {@code time}. */
  void runUntil(double time) {
    while (true) {
      double completion = busy.nextCompletion();
      double readiness = starting.isEmpty() ? Double.POSITIVE_INFINITY : starting.first().readyAt;
      double deadline = router.nextDeadline();
      if (completion <= time && completion <= readiness && completion <= deadline) {
        advanceTo(completion);
        complete(busy.first());
      } else if (readiness <= time && readiness <= deadline) {
        advanceTo(readiness);
        becomeReady(starting.first());
      } else if (deadline <= time) {
        advanceTo(deadline);
        router.deadlineReached(now);
      } else {
        advanceTo(time);
        return;
      }
    }
  }

  void arrive() {
    Request request = new Request(now);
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
      podLog.elapse(now, time, busy.size());
      requestSeconds += (time - now) * (double) open();
      now = time;
    }
  }

  private void complete(Pod pod) {
    Request request = pod.nextToFinish();
    release(request, pod);
    requestLog.answered(request, pod, now);
    request.onAnswer.accept(now);
    stopIfDrained(pod);
  }

  private void release(Request request, Pod pod) {
    pod.release(request, now);
    busy.update(pod);
  }

  private void becomeReady(Pod pod) {
    starting.remove(pod);
    ready.add(pod);
    scaler.podStarted(now - pod.orderedAt);
    router.podReady(pod, now);
  }

  private void stopIfDrained(Pod pod) {
    if (pod.draining && pod.inFlight() == 0) {
      pod.draining = false;
      podLog.stopped(pod, now);
      router.podStopped(pod, now);
    }
  }

  private Pod order(double readyAt) {
    Pod pod = new Pod(nextId++, model.cores(), now, readyAt);
    podLog.ordered(pod);
    return pod;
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
  public void send(Request request, Pod pod, DoubleConsumer onAnswer) {
    request.onAnswer = onAnswer;
    Distribution coldTime = pod.used ? null : model.coldTime();
    double work =
        coldTime == null
            ? model.serviceTime().sample(request.size(), serviceRandom)
            : coldTime.sample(serviceRandom);
    pod.admit(request, work, now);
    busy.update(pod);
  }

  @Override
  public void refuse(Request request) {
    requestLog.refused(request);
    Pod pod = request.pod;
    if (pod != null) {
      release(request, pod);
      stopIfDrained(pod);
    }
  }

  @Override
  public Pod startPod() {
    Pod pod = order(now + model.startTime().sample(startRandom));
    starting.add(pod);
    return pod;
  }

  @Override
  public void drain(Pod pod) {
    ready.remove(pod);
    router.podDraining(pod, now);
    pod.draining = true;
    stopIfDrained(pod);
  }

  @Override
  public void replace(Pod pod) {
    remove(pod);
    startPod();
  }

  @Override
  public void remove(Pod pod) {
    if (starting.remove(pod)) {
      podLog.stopped(pod, now);
    } else if (ready.contains(pod)) {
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
