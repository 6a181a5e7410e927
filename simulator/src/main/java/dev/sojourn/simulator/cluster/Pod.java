package dev.sojourn.simulator.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;

/**
 * A pod that shares its cores equally among the requests that it works on, each of which can use at
 * most one. All of them advance at one speed, so a single virtual time (the work that each has been
 * given) tells which ends next without touching the others.
 */
public final class Pod {
  /** The order in which a ReplicaSet removes ready pods when nothing tells them apart. */
  public static final Comparator<Pod> NEWEST_FIRST = Comparator.comparingInt(Pod::id).reversed();

  /** Those that hold the fewest requests go first, and among them the longest unchanged. */
  public static final Comparator<Pod> IDLEST_FIRST =
      Comparator.comparingInt(Pod::inFlight).thenComparingDouble(pod -> pod.advancedTo);

  /** That of the template with which every run begins. */
  public static final String FIRST_REVISION = "first";

  enum Phase {
    /** Ordered, or restarting after a death. */
    STARTING,
    READY,
    DRAINING,
    STOPPED
  }

  private final int id;
  private final String revision;
  private final double cores;
  private final List<Request> held = new ArrayList<>();
  private final PriorityQueue<Request> working =
      new PriorityQueue<>(4, (a, b) -> Double.compare(a.finishTag, b.finishTag));

  /** The size of {@link #held}, at hand for the balancers, which ask every pod for it. */
  private int inFlight;

  private double virtualTime;
  private double workDone;
  private double advancedTo;

  /** The held requests that wait for a worker. */
  final Deque<Request> backlog = new ArrayDeque<>(1);

  final double orderedAt;
  double readyAt;
  Phase phase = Phase.STARTING;
  boolean used;
  int busyWorkers;
  int restarts;

  /** The seconds that the kubelet will wait after the next death. */
  double backOff;

  double nextCompletion = Double.POSITIVE_INFINITY;
  int heapIndex = -1;

  Pod(int id, String revision, double cores, double orderedAt, double readyAt) {
    this.id = id;
    this.revision = revision;
    this.cores = cores;
    this.orderedAt = orderedAt;
    startUntil(readyAt);
  }

  /** Counts up from 0 in the order in which pods were ordered. */
  public int id() {
    return id;
  }

  /** Its name in load reports and decisions. */
  public String name() {
    return "pod-" + id;
  }

  /** Names its template. */
  public String revision() {
    return revision;
  }

  public double orderedAt() {
    return orderedAt;
  }

  /** How often it has died. */
  public int restarts() {
    return restarts;
  }

  /** Whether it accepts connections. */
  public boolean isUp() {
    return phase == Phase.READY || phase == Phase.DRAINING;
  }

  /** The requests that it holds, whether or not it works on them. */
  public int inFlight() {
    return inFlight;
  }

  /** The core-seconds used so far. */
  public double workDone(double now) {
    return working.isEmpty()
        ? workDone
        : workDone + (now - advancedTo) * Math.min(cores, working.size());
  }

  void startUntil(double time) {
    readyAt = time;
    advancedTo = Math.max(0, time);
    used = false;
  }

  List<Request> held() {
    return List.copyOf(held);
  }

  void hold(Request request, double now) {
    advance(now);
    request.pod = this;
    request.heldIndex = inFlight++;
    held.add(request);
    used = true;
  }

  void release(Request request, double now) {
    advance(now);
    request.pod = null;
    Request last = held.remove(--inFlight);
    if (last != request) {
      last.heldIndex = request.heldIndex;
      held.set(last.heldIndex, last);
    }
  }

  void beginWork(Request request, double now) {
    advance(now);
    request.finishTag = virtualTime + request.work;
    request.working = true;
    working.add(request);
    schedule(now);
  }

  Request nextToFinish() {
    return working.element();
  }

  /** Returns false if it was not working on the request. */
  boolean endWork(Request request, double now) {
    if (!request.working) {
      return false;
    }
    advance(now);
    request.working = false;
    working.remove(request);
    schedule(now);
    return true;
  }

  boolean isWorking() {
    return !working.isEmpty();
  }

  private void advance(double now) {
    if (now != advancedTo || working.isEmpty()) {
      workDone = workDone(now);
      virtualTime = working.isEmpty() ? 0 : virtualTime + (now - advancedTo) * speed();
      advancedTo = now;
    }
  }

  private void schedule(double now) {
    Request first = working.peek();
    nextCompletion =
        first == null
            ? Double.POSITIVE_INFINITY
            : now + Math.max(0, first.finishTag - virtualTime) / speed();
  }

  private double speed() {
    return working.size() <= cores ? 1 : cores / working.size();
  }
}
