package dev.sojourn.simulator.cluster;

import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * A pod that shares its cores equally among the requests that it holds, each of which can use at
 * most one. All of them advance at one speed, so a single virtual time (the work that each has been
 * given) tells which ends next without touching the others.
 */
public final class Pod {
  /** The order in which a ReplicaSet removes ready pods when nothing tells them apart. */
  public static final Comparator<Pod> NEWEST_FIRST = Comparator.comparingInt(Pod::id).reversed();

  /** Those that hold the fewest requests go first, and among them the longest unchanged. */
  public static final Comparator<Pod> IDLEST_FIRST =
      Comparator.comparingInt(Pod::inFlight).thenComparingDouble(pod -> pod.advancedTo);

  private final int id;
  private final double cores;
  private final PriorityQueue<Request> held =
      new PriorityQueue<>(4, (a, b) -> Double.compare(a.finishTag, b.finishTag));
  private double virtualTime;
  private double workDone;
  private double advancedTo;

  final double orderedAt;
  final double readyAt;
  boolean draining;
  boolean used;
  double nextCompletion = Double.POSITIVE_INFINITY;
  int heapIndex = -1;

  Pod(int id, double cores, double orderedAt, double readyAt) {
    this.id = id;
    this.cores = cores;
    this.orderedAt = orderedAt;
    this.readyAt = readyAt;
    advancedTo = Math.max(0, readyAt);
  }

  /** Counts up from 0 in the order in which pods were ordered. */
  public int id() {
    return id;
  }

  /** Its name in load reports and decisions. */
  public String name() {
    return "pod-" + id;
  }

  public double orderedAt() {
    return orderedAt;
  }

  public int inFlight() {
    return held.size();
  }

  /** The core-seconds used so far. */
  public double workDone(double now) {
    return workDone + (now - advancedTo) * Math.min(cores, held.size());
  }

  void admit(Request request, double work, double now) {
    advance(now);
    request.finishTag = virtualTime + work;
    request.pod = this;
    held.add(request);
    used = true;
    schedule(now);
  }

  Request nextToFinish() {
    return held.element();
  }

  void release(Request request, double now) {
    advance(now);
    held.remove(request);
    request.pod = null;
    schedule(now);
  }

  private void advance(double now) {
    workDone = workDone(now);
    virtualTime = held.isEmpty() ? 0 : virtualTime + (now - advancedTo) * speed();
    advancedTo = now;
  }

  private void schedule(double now) {
    Request first = held.peek();
    nextCompletion =
        first == null
            ? Double.POSITIVE_INFINITY
            : now + Math.max(0, first.finishTag - virtualTime) / speed();
  }

  private double speed() {
    return held.size() <= cores ? 1 : cores / held.size();
  }
}
