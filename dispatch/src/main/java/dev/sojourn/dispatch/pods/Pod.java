package dev.sojourn.dispatch.pods;

import dev.sojourn.reports.PodHealth;
import dev.sojourn.reports.PodLoad;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A ready pod's handle, with its slots and what it has done since the last report. */
public final class Pod<P> {
  /** The cap of a pod that no other gateway has a lease on. */
  public static final int UNSHARED = Integer.MAX_VALUE;

  private final String name;
  private final P target;
  private final String revision;

  /** Rises with each pod added. */
  final long serial;

  final String zoneName;
  @Nullable Zone<P> zone;
  @Nullable Subset<P> subset;
  boolean stable = true;

  /** Requests that it works on. Streams and requests that wait for their caller are apart. */
  int working;

  int streams;
  int heldElsewhere;
  int overdue;

  /**
   * The most slots that may be held before this dispatcher stops sending; see {@link
   * PodPool#share}.
   */
  int cap = UNSHARED;

  /** Of those that it works on, the ones that had lasted far too long at the last review. */
  int stragglers;

  boolean draining;
  boolean resting;
  double restsUntil = Double.NEGATIVE_INFINITY;
  double idleSince;

  /** When it was added, or came back after a restart. */
  double joinedAt;

  Health health = new Health();
  WarmUp warmUp = new WarmUp();

  private int[] workingByClass = new int[1];
  private int untimed;
  private double accountedAt;
  private double share;
  private long completions;
  private double requestSeconds;
  private double busySeconds;
  private double oldestSeconds;

  /** The free slots and the rank with which its zone has it on offer; no slots if it does not. */
  int offeredSlots;

  int rank;
  @Nullable Pod<P> previous;
  @Nullable Pod<P> next;

  /** Is told of the time that a pod has spent on a class at one concurrency. */
  public interface LevelTimes {
    void add(Pod<?> pod, int classIndex, int concurrency, double podSeconds);
  }

  Pod(String name, P target, String zoneName, String revision, long serial, double now) {
    this.name = name;
    this.target = target;
    this.zoneName = zoneName;
    this.revision = revision;
    this.serial = serial;
    this.idleSince = now;
    this.joinedAt = now;
    this.accountedAt = now;
  }

  public String name() {
    return name;
  }

  public P target() {
    return target;
  }

  public String revision() {
    return revision;
  }

  /** Whether it runs the stable template, as every pod does without a {@link Split}. */
  public boolean isStable() {
    return stable;
  }

  /** Whether it is new, and has yet to show that it is at full speed. */
  public boolean mayBeWarmingUp(double now) {
    return warmUp.mayLast(now);
  }

  public boolean isHung() {
    return health.fault() == PodHealth.Fault.HUNG;
  }

  public String zoneName() {
    return zoneName;
  }

  public double age(double now) {
    return now - joinedAt;
  }

  /** Slots that this dispatcher holds, streams included. */
  public int inFlight() {
    return working + streams;
  }

  /** Slots held by anyone. */
  public int slots() {
    return inFlight() + heldElsewhere + overdue;
  }

  /** Slots that this gateway holds, those of requests that timed out included. */
  public int ownSlots() {
    return inFlight() + overdue;
  }

  public boolean isHeldElsewhere() {
    return heldElsewhere > 0;
  }

  public int cap() {
    return cap;
  }

  public int working() {
    return working;
  }

  public boolean draining() {
    return draining;
  }

  /** The integral of 1 / working over time: what each request has had of the pod. */
  public double share() {
    return share;
  }

  public boolean isEjected() {
    return health.isEjected();
  }

  /** Whether what it is sent now shows the function's speed: it is warm, and no outlier. */
  public boolean isTypical() {
    return warmUp.isOver() && !health.isSuspect();
  }

  /** Whether all that it works on was sent while it was typical, and it still is. */
  public boolean isTimed() {
    return untimed == 0 && !health.isSuspect();
  }

  /** Books the time since the last call. It must precede any change to what the pod works on. */
  public void account(double now, LevelTimes times) {
    double elapsed = now - accountedAt;
    accountedAt = now;
    if (working == 0) {
      return;
    }
    share += elapsed / working;
    busySeconds += elapsed;
    for (int index = 0; index < workingByClass.length && isTimed(); index++) {
      if (workingByClass[index] > 0) {
        times.add(this, index, working, elapsed * workingByClass[index] / working);
      }
    }
  }

  void changeWork(int classIndex, boolean timed, int more) {
    if (classIndex >= workingByClass.length) {
      workingByClass = Arrays.copyOf(workingByClass, classIndex + 1);
    }
    workingByClass[classIndex] += more;
    working += more;
    untimed += timed ? 0 : more;
  }

  void countServed(double seconds) {
    completions++;
    requestSeconds += seconds;
  }

  /**
   * Notes for the next report that it has been working on a request for so long.
   *
   * @param straggler whether that is so long that others should not wait for the request
   */
  public void isWorkingFor(double seconds, boolean straggler) {
    stragglers += straggler ? 1 : 0;
    oldestSeconds = Math.max(oldestSeconds, seconds);
  }

  /** Gives the load since the last call, and starts afresh. */
  public PodLoad drainLoad(double now) {
    PodLoad load =
        new PodLoad(
            name,
            inFlight(),
            inFlight() > 0 ? 0 : now - idleSince,
            draining,
            completions,
            requestSeconds,
            busySeconds,
            oldestSeconds,
            new PodHealth(
                warmUp.isBehind(),
                health.fault(),
                health.faultSeconds(now),
                health.isEjected(),
                warmUp.drainSeconds()));
    completions = 0;
    requestSeconds = 0;
    busySeconds = 0;
    oldestSeconds = 0;
    return load;
  }
}
