package dev.sojourn.simulator.cluster;

import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One way in which pods misbehave: an effect, and the conditions under which a request meets it. A
 * factory gives a fault that always applies, and each further method narrows it. For example,
 * {@code answer(UNAVAILABLE).whenHolding(2)} sheds load, {@code slowDown(5).whileYoungerThan(20)}
 * is a warm-up, and {@code hang().onPods(0).from(60)} is one pod that stops answering.
 *
 * <p>The conditions are tested when a request reaches its pod. All slowdowns that apply multiply;
 * of the other faults, the first that applies decides.
 *
 * @param pods the {@linkplain Pod#id ids} of the pods that have it; empty for all
 * @param revision the template whose pods have it; null for all
 * @param start the first second of the run at which it applies
 * @param end the second from which it no longer applies
 * @param maxAge seconds after a pod became ready from which it no longer applies
 * @param minHeld the fewest other requests that the pod must hold
 * @param share the probability that it applies when all other conditions hold
 */
public record Fault(
    Effect effect,
    Set<Integer> pods,
    @Nullable String revision,
    double start,
    double end,
    double maxAge,
    int minHeld,
    double share) {
  /** The seconds that an answer "at once" takes. */
  private static final double AT_ONCE = 0.001;

  /** What a fault does. */
  public sealed interface Effect {}

  record Answer(Status status, double delay) implements Effect {}

  record Slowdown(double factor) implements Effect {}

  record Hang() implements Effect {}

  record Death() implements Effect {}

  record NeverReady() implements Effect {}

  public Fault {
    pods = Set.copyOf(pods);
    if (!(start < end && maxAge > 0)) {
      throw new IllegalArgumentException("a fault must last for more than 0 seconds");
    }
    if (minHeld < 0 || !(share > 0 && share <= 1)) {
      throw new IllegalArgumentException(
          "a fault needs 0 or more held requests, and a share above 0 and at most 1");
    }
  }

  /** The pod answers at once with this status, and does none of the work. */
  public static Fault answer(Status status) {
    return answerAfter(status, AT_ONCE);
  }

  /** The pod waits, taking no core, and then answers with this status. */
  public static Fault answerAfter(Status status, double seconds) {
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw new IllegalArgumentException("an answer must take a finite time of more than 0");
    }
    return always(new Answer(status, seconds));
  }

  /** The work is {@code factor} times as much. */
  public static Fault slowDown(double factor) {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new IllegalArgumentException("a slowdown needs a finite factor of more than 0");
    }
    return always(new Slowdown(factor));
  }

  /** The pod takes the request and never answers it, but stays ready. */
  public static Fault hang() {
    return always(new Hang());
  }

  /** The pod's process dies, which breaks off all that it holds, and the kubelet restarts it. */
  public static Fault die() {
    return always(new Death());
  }

  /** The pod never gets ready. The conditions are tested when it is ordered or restarted. */
  public static Fault neverReady() {
    return always(new NeverReady());
  }

  private static Fault always(Effect effect) {
    double never = Double.POSITIVE_INFINITY;
    return new Fault(effect, Set.of(), null, 0, never, never, 0, 1);
  }

  public Fault onPods(Integer... ids) {
    return new Fault(effect, Set.of(ids), revision, start, end, maxAge, minHeld, share);
  }

  public Fault inRevision(String template) {
    return new Fault(effect, pods, template, start, end, maxAge, minHeld, share);
  }

  public Fault from(double second) {
    return between(second, end);
  }

  public Fault between(double from, double to) {
    return new Fault(effect, pods, revision, from, to, maxAge, minHeld, share);
  }

  public Fault whileYoungerThan(double seconds) {
    return new Fault(effect, pods, revision, start, end, seconds, minHeld, share);
  }

  public Fault whenHolding(int requests) {
    return new Fault(effect, pods, revision, start, end, maxAge, requests, share);
  }

  public Fault forShare(double probability) {
    return new Fault(effect, pods, revision, start, end, maxAge, minHeld, probability);
  }

  boolean applies(Pod pod, double now, RandomGenerator random) {
    return now >= start
        && now < end
        && now - pod.readyAt <= maxAge
        && pod.inFlight() >= minHeld
        && (revision == null || revision.equals(pod.revision()))
        && (pods.isEmpty() || pods.contains(pod.id()))
        && (share == 1 || random.nextDouble() < share);
  }
}
