package dev.sojourn.dispatch;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function's pods, and which of them can take a request. */
final class PodPool<P> {
  /** How long a pod that could not be reached is passed over, in seconds. */
  static final double REST = 0.25;

  private final List<Pod<P>> pods = new ArrayList<>();
  private final Deque<Pod<P>> resting = new ArrayDeque<>();
  private PodChoice<P> choice = new LeastLoaded<>();
  private int limit;
  private int serving;
  private long added;

  void configure(DispatchSettings settings) {
    limit = settings.slotsPerPod();
    choice = settings.perRequest() ? new NewestFirst<>() : new LeastLoaded<>();
    pods.forEach(pod -> pod.offered = false);
    pods.forEach(this::changed);
  }

  Pod<P> add(String name, P target, double now) {
    Pod<P> pod = new Pod<>(name, target, added++, now);
    pods.add(pod);
    serving++;
    changed(pod);
    return pod;
  }

  void setDraining(Pod<P> pod, boolean draining) {
    if (pod.draining != draining && pods.contains(pod)) {
      pod.draining = draining;
      serving += draining ? -1 : 1;
      changed(pod);
    }
  }

  void remove(Pod<P> pod) {
    setDraining(pod, true);
    pods.remove(pod);
  }

  void rest(Pod<P> pod, double now) {
    if (!pod.resting) {
      pod.resting = true;
      pod.restsUntil = now + REST;
      resting.add(pod);
      changed(pod);
    }
  }

  double nextDeadline() {
    return resting.isEmpty() ? Double.POSITIVE_INFINITY : resting.getFirst().restsUntil;
  }

  void tick(double now) {
    while (!resting.isEmpty() && resting.getFirst().restsUntil <= now) {
      Pod<P> pod = resting.removeFirst();
      pod.resting = false;
      changed(pod);
    }
  }

  /** Must follow every change to a pod's load or state. */
  void changed(Pod<P> pod) {
    if (pod.offered) {
      choice.withdraw(pod);
    }
    pod.offered = !pod.draining && !pod.resting && pod.load() < limit;
    if (pod.offered) {
      choice.offer(pod);
    }
  }

  @Nullable Pod<P> free() {
    return choice.best();
  }

  /** Pods that are not draining. */
  int serving() {
    return serving;
  }

  List<Pod<P>> all() {
    return pods;
  }
}
