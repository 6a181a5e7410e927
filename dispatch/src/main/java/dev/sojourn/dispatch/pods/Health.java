package dev.sojourn.dispatch.pods;

import dev.sojourn.reports.PodHealth.Fault;
import org.jspecify.annotations.Nullable;

/**
 * One pod's record, and whether it is passed over.
 *
 * <pre>
 *              ejected             back-off over
 * IN_SERVICE ----------> EJECTED ----------------> ON_TRIAL (one request at a time)
 *     ^                     ^------------------------' |
 *     |                           bad answer           |
 *     '------------------------------------------------'  good answer
 * </pre>
 */
final class Health {
  /** Seconds. Each ejection lasts twice as long as the one before. */
  private static final double FIRST_BACK_OFF = 1;

  private static final double LONGEST_BACK_OFF = 30;

  /** One long request may be just that, so it takes this many to show that a pod hangs. */
  private static final int UNANSWERED_WHEN_HUNG = 2;

  /** Breaks within this many seconds of the first have one cause. */
  private static final double ONE_BREAK = 1;

  private enum State {
    IN_SERVICE,
    EJECTED,
    ON_TRIAL
  }

  final Cusum errors = new Cusum();
  final Cusum slowAnswers = new Cusum();

  /** Whether slow answers are common to most pods, and so say something of the function. */
  boolean peersAreSlow = true;

  private State state = State.IN_SERVICE;
  private double backOff = FIRST_BACK_OFF;
  private double ejectedUntil;
  private @Nullable Fault fault;
  private double faultSince;

  /** The length of earlier faults, while the pod has not cleared its record. */
  private double earlierFaults;

  private double heardAt = Double.NEGATIVE_INFINITY;
  private double servedAt = Double.NEGATIVE_INFINITY;
  private int unanswered;
  private double firstUnansweredAt;
  private double brokeAt = Double.NEGATIVE_INFINITY;
  private int slotsAtBreak;
  private int breaks;

  @Nullable Fault fault() {
    return fault;
  }

  double faultSeconds(double now) {
    return fault == null ? 0 : earlierFaults + now - faultSince;
  }

  boolean isEjected() {
    return state != State.IN_SERVICE;
  }

  /** Whether it is ejected, or has begun to be slow beside peers that are not. */
  boolean isSuspect() {
    return isEjected() || (!peersAreSlow && !slowAnswers.isClear());
  }

  /** The most requests that the pod may work on. */
  int limit() {
    return switch (state) {
      case IN_SERVICE -> Integer.MAX_VALUE;
      case EJECTED -> 0;
      case ON_TRIAL -> 1;
    };
  }

  double sinceServed(double now) {
    return now - servedAt;
  }

  void served(double now) {
    servedAt = now;
    errors.good();
  }

  void heard(double now) {
    heardAt = now;
    unanswered = 0;
  }

  /** Counts a request that is long overdue, and tells whether the pod hangs. */
  boolean hangs(double sentAt) {
    if (heardAt <= sentAt && unanswered++ == 0) {
      firstUnansweredAt = sentAt;
    }
    return unanswered >= UNANSWERED_WHEN_HUNG;
  }

  double silentSince() {
    return firstUnansweredAt;
  }

  /** A pod that breaks off at least half of what it holds, and two if it has, may have died. */
  int brokeOff(int slots, double now) {
    if (now - brokeAt > ONE_BREAK) {
      brokeAt = now;
      slotsAtBreak = slots;
      breaks = 0;
    }
    return ++breaks == Math.min(slotsAtBreak, Math.max(2, (slotsAtBreak + 1) / 2))
        ? slotsAtBreak
        : 0;
  }

  void show(Fault shown, double since) {
    faultSince = fault == null ? since : faultSince;
    fault = shown;
    if (state == State.ON_TRIAL) {
      state = State.IN_SERVICE;
    }
  }

  /** Ends the fault. The back-off starts anew only once the evidence against the pod is gone. */
  void recover(double now) {
    if (fault != null) {
      earlierFaults = fault == Fault.HUNG ? 0 : faultSeconds(now);
      fault = null;
      state = State.IN_SERVICE;
      errors.relent();
      slowAnswers.relent();
    }
    if (errors.isClear() && slowAnswers.isClear()) {
      earlierFaults = 0;
      backOff = FIRST_BACK_OFF;
    }
  }

  /** Moves on by the clock, given whether the pod is to be kept out. */
  void review(boolean keptOut, double now) {
    if (!keptOut) {
      state = State.IN_SERVICE;
    } else if (state == State.IN_SERVICE) {
      state = State.EJECTED;
      ejectedUntil = now + backOff;
      backOff = Math.min(LONGEST_BACK_OFF, 2 * backOff);
    } else if (now >= ejectedUntil) {
      state = State.ON_TRIAL;
    }
  }
}
