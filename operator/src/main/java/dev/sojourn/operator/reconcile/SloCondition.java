package dev.sojourn.operator.reconcile;

import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.crds.FunctionServiceStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * One function's condition SloMet over time.
 *
 * <p>The verdict comes from the autoscaler, which judges the last minute that had requests, so an
 * idle function keeps its verdict and causes no write. A new operator's autoscaler has judged
 * nothing. Until it has, the verdict in status stands, provided that it is of the same spec.
 *
 * <p>A function on the edge of its SLO can change sides every second, and each change costs a write
 * and an Event. So the first four changes in any minute are shown at once, and further ones wait.
 * Only a change to False never waits: a flapping function rests at False, not at True.
 */
final class SloCondition {
  static final String TYPE = "SloMet";

  private static final int FREE_CHANGES = 4;
  private static final Duration WINDOW = Duration.ofMinutes(1);

  /** The times of the latest changes, oldest first. */
  private final Deque<Instant> changes = new ArrayDeque<>();

  private Compliance judged = Compliance.UNKNOWN;
  private Optional<Shortage> shortage = Optional.empty();

  /**
   * The verdict to write.
   *
   * @param reporting whether any gateway reports
   * @param present what keeps pods away now
   */
  SloVerdict next(
      FunctionServiceStatus before,
      long generation,
      boolean reporting,
      Compliance compliance,
      Optional<Shortage> present,
      Instant now) {
    // When the load ends, the pods that a quota refused are no longer wanted. The quota is still
    // why those requests were late, so it stays the reason until other requests are judged.
    boolean sameSpec = before.observedGeneration() == generation;
    boolean sameRequests =
        compliance.requests() == judged.requests() && compliance.missRatio() == judged.missRatio();
    if (present.isPresent() || !sameRequests || !sameSpec) {
      shortage = present;
    }
    judged = compliance;
    Optional<SloVerdict> written =
        before.condition(TYPE).filter(earlier -> sameSpec).map(SloVerdict::of);
    if (!reporting) {
      return SloVerdict.NO_REPORTS;
    }
    if (compliance.requests() == 0) {
      return written.filter(SloVerdict::known).orElse(SloVerdict.NO_REQUESTS);
    }
    SloVerdict verdict = SloVerdict.of(compliance, shortage);
    return written
        .filter(SloVerdict::known)
        .map(earlier -> damped(earlier, verdict, now))
        .orElse(verdict);
  }

  /** While the verdict has changed too often, how long it is until it may change again. */
  Optional<Duration> flapping(Instant now) {
    changes.removeIf(change -> !change.plus(WINDOW).isAfter(now));
    return changes.size() < FREE_CHANGES
        ? Optional.empty()
        : Optional.of(Duration.between(now, changes.getFirst().plus(WINDOW)));
  }

  private SloVerdict damped(SloVerdict written, SloVerdict verdict, Instant now) {
    if (verdict.sameKindAs(written)) {
      return verdict;
    }
    if (flapping(now).isPresent()) {
      if (written.missed()) {
        return written;
      }
      changes.removeFirst();
    }
    changes.addLast(now);
    return verdict;
  }
}
