package dev.sojourn.simulator.peer;

import dev.sojourn.simulator.cluster.Cluster;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Pod;
import dev.sojourn.simulator.cluster.Request;
import dev.sojourn.simulator.cluster.Router;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Gives a request to the newest instance with a free slot, or else to a new one, for which it
 * waits; at the maximum it is rejected. Each instance expires after its own idle time.
 */
final class InstancePool implements Router {
  private final Cluster cluster;
  private final Limits limits;
  private final int slots;
  private final double keepWarm;
  private final NavigableSet<Pod> free = new TreeSet<>(Comparator.comparingInt(Pod::id));
  private final Map<Pod, List<Request>> awaitingStart = new LinkedHashMap<>();

  /** In the order in which they fell idle, and so will expire. */
  private final Map<Pod, Double> expiries = new LinkedHashMap<>();

  InstancePool(Cluster cluster, Limits limits, double keepWarm) {
    this.cluster = cluster;
    this.limits = limits;
    this.keepWarm = keepWarm;
    slots = Math.max(1, limits.concurrency());
  }

  @Override
  public void arrive(Request request, double now) {
    if (free.isEmpty()) {
      if (cluster.ordered() >= limits.maxReplicas()) {
        cluster.refuse(request);
        return;
      }
      Pod started = cluster.startPod();
      awaitingStart.put(started, new ArrayList<>());
      free.add(started);
    }
    Pod pod = free.last();
    List<Request> waiting = awaitingStart.get(pod);
    if (waiting == null) {
      expiries.remove(pod);
      send(request, pod);
    } else {
      waiting.add(request);
    }
    if ((waiting == null ? pod.inFlight() : waiting.size()) == slots) {
      free.remove(pod);
    }
  }

  @Override
  public void podReady(Pod pod, double now) {
    List<Request> waiting = awaitingStart.remove(pod);
    if (waiting == null) {
      slotFreed(pod, now);
    } else {
      waiting.forEach(request -> send(request, pod));
    }
  }

  @Override
  public void podDied(Pod pod, double now) {
    free.remove(pod);
    expiries.remove(pod);
  }

  @Override
  public double nextDeadline() {
    return expiries.isEmpty() || cluster.ordered() <= limits.minReplicas()
        ? Double.POSITIVE_INFINITY
        : expiries.values().iterator().next();
  }

  @Override
  public void deadlineReached(double now) {
    Pod pod = expiries.keySet().iterator().next();
    expiries.remove(pod);
    free.remove(pod);
    cluster.drain(pod);
  }

  private void send(Request request, Pod pod) {
    cluster.send(request, pod, time -> slotFreed(pod, time));
  }

  private void slotFreed(Pod pod, double now) {
    free.add(pod);
    if (pod.inFlight() == 0) {
      expiries.put(pod, now + keepWarm);
    }
  }
}
