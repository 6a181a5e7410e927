package dev.sojourn.dispatch.pods;

import static java.util.Objects.requireNonNull;

import dev.sojourn.reports.SpillAdvice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A function's pods, and which of them can take a request. */
public final class PodPool<P> {
  /** The zone of a request or pod whose zone is not known. */
  public static final String NO_ZONE = "";

  /** How long a pod that could not be reached is passed over, in seconds. */
  public static final double REST = 0.25;

  /** Seconds between a pod's rests for breaking off, or bad requests could keep it from working. */
  private static final double SUSPICION_GAP = 10;

  private final List<Pod<P>> pods = new ArrayList<>();
  private final Subset<P> stable = new Subset<>(this::changed);
  private final Subset<P> candidate = new Subset<>(this::changed);

  /** Of revisions that the split does not name. They serve only while no other pod does. */
  private final Subset<P> unnamed = new Subset<>(this::changed);

  private final List<Subset<P>> subsets = List.of(stable, candidate, unnamed);
  private final Deque<Pod<P>> resting = new ArrayDeque<>();

  private final Parallelism parallelism = new Parallelism();
  private PodRules rules = new PodRules(Integer.MAX_VALUE, 0, false, false, Split.NONE);
  private Turns turns = new Turns(0);
  private ToIntFunction<String> caps = pod -> Pod.UNSHARED;
  private int streams;
  private long added;
  private @Nullable SpillAdvice advice;

  /** The revision whose speed new pods are compared with; null until a request is served. */
  private @Nullable String knownRevision;

  /** The requests that a pod is given, where that is less than its limit. */
  private int width = Parallelism.UNBOUNDED;

  /** The pod that may next be filled to twice the width, as a trial. */
  private @Nullable Pod<P> widened;

  /** The pod that is given single requests, as a trial. */
  private @Nullable Pod<P> narrowed;

  public void configure(PodRules changed) {
    Split before = rules.split();
    rules = changed;
    if (!changed.split().equals(before)) {
      turns = new Turns(changed.split().percent());
    }

    subsets.forEach(Subset::clear);
    pods.forEach(this::place);
    if (!changed.split().equals(before)) {
      subsets.forEach(Subset::review);
    }
  }

  public void follow(SpillAdvice latest) {
    advice = latest;
  }

  public @Nullable SpillAdvice advice() {
    return advice;
  }

  /** The zone that a request or pod from this one counts as being in. */
  public String zoneFor(String name) {
    return rules.byZone() ? name : NO_ZONE;
  }

  public Pod<P> add(String name, P target, String zone, String revision, double now) {
    Pod<P> pod = new Pod<>(name, target, zone, revision, added++, now);
    if (subsetOf(revision) == stable
        && !revision.equals(knownRevision)
        && pods.stream().noneMatch(other -> other.revision().equals(revision))) {
      parallelism.forget();
    }
    pod.cap = caps.applyAsInt(name);
    pods.add(pod);
    place(pod);
    review(now);
    return pod;
  }

  private Subset<P> subsetOf(String revision) {
    Split split = rules.split();
    if (split.stable() == null || revision.equals(split.stable())) {
      return stable;
    }
    return revision.equals(split.candidate()) ? candidate : unnamed;
  }

  private static <P> Subset<P> subsetOf(Pod<P> pod) {
    return requireNonNull(pod.subset);
  }

  private void place(Pod<P> pod) {
    Subset<P> subset = subsetOf(pod.revision());
    subset.pods.add(pod);
    subset.serving += pod.draining ? 0 : 1;
    pod.subset = subset;
    pod.stable = subset == stable;
    String name = zoneFor(pod.zoneName);
    Zone<P> zone = subset.zone(name);
    if (zone == null) {
      zone = new Zone<>(name, rules.newestFirst() ? new NewestFirst<>() : new LeastLoaded<>());
      subset.zones.add(zone);
    }
    zone.pods++;
    zone.serving += pod.draining ? 0 : 1;
    pod.zone = zone;
    pod.offeredSlots = 0;
    changed(pod);
  }

  public void drain(Pod<P> pod) {
    setDraining(pod, true);
  }

  /** The pod has most likely restarted, so it warms up again and its faults are forgotten. */
  public void resume(Pod<P> pod, double now) {
    if (pod.draining) {
      pod.joinedAt = now;
      pod.health = new Health();
      pod.warmUp = new WarmUp();
      setDraining(pod, false);
      review(now);
    }
  }

  private void setDraining(Pod<P> pod, boolean draining) {
    if (pod.draining != draining && pods.contains(pod)) {
      pod.draining = draining;
      subsetOf(pod).serving += draining ? -1 : 1;
      requireNonNull(pod.zone).serving += draining ? -1 : 1;
      changed(pod);
    }
  }

  public void remove(Pod<P> pod) {
    drain(pod);
    subsetOf(pod).pods.remove(pod);
    if (pods.remove(pod) && --requireNonNull(pod.zone).pods == 0) {
      subsetOf(pod).zones.remove(pod.zone);
    }
  }

  /** The pod begins to work on a request, or with {@code more} of -1 stops. */
  public void changeWork(Pod<P> pod, int classIndex, boolean timed, int more, double now) {
    pod.changeWork(classIndex, timed, more);
    if (pod == widened && pod.working >= Math.min(2L * width, rules.limit())) {
      widened = null;
    }
    pod.stragglers = Math.min(pod.stragglers, pod.working);
    pod.warmUp.use(now);
    pod.idleSince = now;
    changed(pod);
  }

  public void changeStreams(Pod<P> pod, int more, double now) {
    pod.streams += more;
    streams += more;
    pod.idleSince = now;
    changed(pod);
  }

  public void holdElsewhere(Pod<P> pod, int slots, int overdue) {
    pod.heldElsewhere = slots;
    pod.overdue = overdue;
    changed(pod);
  }

  /** Sets by name how many slots of each pod, present or future, are this dispatcher's. */
  public void share(ToIntFunction<String> capByName) {
    caps = capByName;
    for (Pod<P> pod : pods) {
      int cap = caps.applyAsInt(pod.name());
      if (cap != pod.cap) {
        pod.cap = cap;
        changed(pod);
      }
    }
  }

  /** Another gateway may have used any pod until now. */
  public void takeOver(double now) {
    pods.forEach(pod -> pod.idleSince = now);
  }

  /**
   * Takes a request that the pod has served.
   *
   * @param slowdown how many times longer it took than is usual for its class
   * @param harmful whether it took long enough to put the SLO at risk
   */
  public void served(Pod<P> pod, double seconds, double slowdown, boolean harmful, double now) {
    pod.countServed(seconds);
    if (pod.warmUp.isOver()) {
      knownRevision = pod.stable ? pod.revision() : knownRevision;
      subsetOf(pod).outliers.answered(pod, harmful && slowdown > OutlierDetector.SLOW, now);
    } else {
      pod.warmUp.served(slowdown, now);
      subsetOf(pod).outliers.answered(pod, false, now);
      changed(pod);
    }
  }

  /** Takes the time and the share of a request that was sent when its pod held so many. */
  public void shared(Pod<P> pod, int held, double seconds, double share) {
    // The crowd at a pod that others send to as well is not known.
    if (pod.stable
        && pod.cap == Pod.UNSHARED
        && parallelism.add(held, seconds, share)
        && width < rules.limit()) {
      // Only one pod is tried at a time, however long the last has waited for a crowd.
      Pod<P> last = widened;
      widened = pod;
      if (last != null) {
        changed(last);
      }
      changed(pod);
    }
  }

  /**
   * Sets how many requests a pod is given, from the next {@link #review} on. The requests that are
   * still open must be told to their pods in between.
   *
   * @param deadline the seconds that a request has; infinite if none is to wait for a core
   * @param overloaded whether late requests are waiting
   */
  public void reviewWidth(double deadline, boolean overloaded, double now) {
    parallelism.review(deadline, now);
    width = Double.isInfinite(deadline) ? Parallelism.UNBOUNDED : parallelism.width();
    narrowed =
        parallelism.wantsSingles(overloaded, deadline, now)
            ? pods.stream()
                .filter(pod -> !pod.draining && !pod.isEjected())
                .findFirst()
                .orElse(null)
            : null;
    pods.forEach(pod -> pod.stragglers = 0);
  }

  /** The requests that a pod is given at once. */
  public int slotsPerPod() {
    return Math.min(width, rules.limit());
  }

  /** Takes an answer that is the pod's fault. */
  public void failed(Pod<P> pod, double now) {
    pod.warmUp.failed(now);
    subsetOf(pod).outliers.failed(pod, now);
  }

  /** The pod has sent something that shows neither its speed nor a fault. */
  public void heardFrom(Pod<P> pod, double now) {
    subsetOf(pod).outliers.heardFrom(pod, now);
  }

  /** A request sent at that time has gone unanswered for far longer than it should. */
  public void unanswered(Pod<P> pod, double sentAt, double now) {
    subsetOf(pod).outliers.unanswered(pod, sentAt, now);
  }

  /** Seconds since the pod last served a request; infinite if it never has. */
  public double sinceServed(Pod<P> pod, double now) {
    return pod.health.sinceServed(now);
  }

  /**
   * Passes over a pod whose connection broke, unless it has lately done so and lived.
   *
   * @return the slots that it held, if this break shows that it has died; otherwise 0
   */
  public int brokeOff(Pod<P> pod, double now) {
    if (now >= pod.restsUntil + SUSPICION_GAP) {
      rest(pod, now);
    }
    return pod.health.brokeOff(pod.slots(), now);
  }

  public void rest(Pod<P> pod, double now) {
    if (!pod.resting) {
      pod.resting = true;
      pod.restsUntil = now + REST;
      resting.add(pod);
      changed(pod);
    }
  }

  public double nextDeadline() {
    return resting.isEmpty() ? Double.POSITIVE_INFINITY : resting.getFirst().restsUntil;
  }

  public void tick(double now) {
    while (!resting.isEmpty() && resting.getFirst().restsUntil <= now) {
      Pod<P> pod = resting.removeFirst();
      pod.resting = false;
      changed(pod);
    }
  }

  /** Compares the pods with each other. Call it about once a second. */
  public void review(double now) {
    subsets.forEach(Subset::review);
    boolean anyWarm = stable.anyWarm || candidate.anyWarm;
    for (Pod<P> pod : pods) {
      // A warm-up can be told from a slow function only where the function's speed is known.
      boolean comparable = anyWarm ? knownRevision != null : pod.revision().equals(knownRevision);
      pod.warmUp.review(comparable, subsetOf(pod).anyWarm, now);
    }
    subsets.forEach(subset -> subset.outliers.review(now));
    pods.forEach(this::changed);
  }

  /** Must follow every change to a pod's load or state. */
  private void changed(Pod<P> pod) {
    Zone<P> zone = requireNonNull(pod.zone);
    if (pod.offeredSlots > 0) {
      zone.choice.withdraw(pod);
      zone.freeSlots -= pod.offeredSlots;
    }
    pod.offeredSlots = pod.draining || pod.resting ? 0 : freeSlots(pod);
    if (pod.offeredSlots > 0) {
      pod.rank = rank(pod);
      zone.choice.offer(pod);
      zone.freeSlots += pod.offeredSlots;
    }
  }

  private int freeSlots(Pod<P> pod) {
    int limit =
        subsetOf(pod).anyWarm && !rules.newestFirst()
            ? pod.warmUp.limit(rules.limit())
            : rules.limit();
    int forWork = Math.min(limit - pod.overdue, pod.health.limit()) - pod.working;
    long given = pod == narrowed ? 1 : pod == widened ? 2L * width : width;
    long onCores = given + pod.stragglers - pod.working;
    long inAll = Math.min(pod.cap, (long) rules.limit() + rules.streamSlots()) - pod.slots();
    return (int) Math.max(0, Math.min(Math.min(forWork, onCores), inAll));
  }

  /** Work decides. Streams that have slots of their own only break ties, so that they spread. */
  private int rank(Pod<P> pod) {
    if (rules.streamSlots() == 0) {
      return pod.warmUp.weigh(pod.slots());
    }
    boolean manyStreams = (long) pod.streams * serving() > streams;
    return 2 * pod.warmUp.weigh(pod.working + pod.overdue) + (manyStreams ? 1 : 0);
  }

  /**
   * The pod for the next request from a zone, which must be told by {@link #take} if it is sent.
   */
  public @Nullable Pod<P> free(String origin) {
    if (!candidateServes()) {
      return free(stable.serving > 0 ? stable : unnamed, origin);
    }
    Pod<P> usual = free(stable, origin);
    boolean candidateFirst =
        usual == null
            ? turns.candidateMayGoAhead() || !stable.isWorthWaitingFor()
            : turns.candidateIsDue();
    Pod<P> other = candidateFirst ? free(candidate, origin) : null;
    return other == null || (usual != null && other.rank > usual.rank && turns.candidateCanWait())
        ? usual
        : other;
  }

  /** Counts a request that is sent to the pod towards the split. */
  public void take(Pod<P> pod) {
    if (candidateServes() && stable.serving > 0) {
      turns.take(!pod.stable);
    }
  }

  private boolean candidateServes() {
    return candidate.serving > 0 && rules.split().percent() > 0;
  }

  /**
   * Whether a candidate's pod works on more than each stable pod would, if those had all the work.
   * A request that is late there may be late for the candidate's lack of pods.
   */
  public boolean isCrowded(Pod<P> pod, int workingInAll) {
    return !pod.stable && (long) pod.working * stable.serving > workingInAll;
  }

  /**
   * A pod of the request's own zone, or else of the zone with the most slots free beyond its
   * reserve. No reserve holds against a zone without pods, whose requests would starve.
   */
  private @Nullable Pod<P> free(Subset<P> subset, String origin) {
    List<Zone<P>> zones = subset.zones;
    if (zones.size() == 1) {
      return zones.get(0).choice.best();
    }
    Zone<P> own = subset.zone(origin);
    if (own != null && own.freeSlots > 0) {
      return own.choice.best();
    }
    Zone<P> roomiest = null;
    long mostSpare = 0;
    for (Zone<P> zone : zones) {
      long spare = zone.freeSlots - (own != null && own.serving > 0 ? reserve(zone) : 0);
      if (spare > mostSpare) {
        roomiest = zone;
        mostSpare = spare;
      }
    }
    return roomiest == null ? null : roomiest.choice.best();
  }

  /** Until there is advice, the square root of the slots, which is safe for penalties up to 1. */
  private long reserve(Zone<P> zone) {
    long slots = (long) zone.serving * slotsPerPod();
    long wanted = advice == null ? (long) Math.ceil(Math.sqrt((double) slots)) : advice.reserve();
    return Math.max(0, Math.min(wanted, slots - 1));
  }

  /** Pods that are not draining, and that the split gives requests. */
  public int serving() {
    int named = stable.serving + (candidateServes() ? candidate.serving : 0);
    return named > 0 ? named : unnamed.serving;
  }

  public long freeSlots() {
    if (stable.serving > 0) {
      return stable.freeSlots();
    }
    return (candidateServes() ? candidate : unnamed).freeSlots();
  }

  public int servingZones() {
    return (int)
        pods.stream()
            .filter(pod -> !pod.draining)
            .map(pod -> zoneFor(pod.zoneName))
            .distinct()
            .count();
  }

  public List<Pod<P>> all() {
    return pods;
  }
}
