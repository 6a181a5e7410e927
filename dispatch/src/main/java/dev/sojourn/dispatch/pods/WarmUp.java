package dev.sojourn.dispatch.pods;

import org.jspecify.annotations.Nullable;

/**
 * A new pod's way to full speed.
 *
 * <p>A pod that loads code, fills caches or waits for its compiler is several times slower than a
 * warm one. It gets less traffic meanwhile, and its times are kept from the model, which would
 * otherwise order yet more new pods. Envoy's slow start ramps up over a time that the user sets.
 * Here the pod's own answers set the pace: its load counts as many times over as it is slower, so a
 * pod that is three times slower holds a third as many requests. A pod that is fast from the start
 * is warm after one answer.
 */
final class WarmUp {
  /** The slowdown from which on a pod counts as warm. */
  private static final double WARM = 1.5;

  /** The slowdown assumed before the first answer, and the most that is believed. */
  private static final double UNTRIED = 4;

  private static final double MOST = 20;

  /** The weight of each answer in the slowdown. */
  private static final double GAIN = 0.3;

  /** Seconds after which a pod is taken to be slow for good, beside warm pods and without any. */
  private static final double LONGEST = 120;

  private static final double LONGEST_ALONE = 30;

  private boolean over;
  private boolean shownWarm;
  private double slowdown = Double.NaN;
  private double firstUsedAt = Double.NaN;
  private double behindUntil = Double.NaN;
  private @Nullable Double unreported;

  boolean isOver() {
    return over;
  }

  /** Whether it has shown that it is not warm yet. */
  boolean isBehind() {
    return !over && !Double.isNaN(behindUntil);
  }

  /** Also of a pod that had no others to be compared with, and so counted as warm at once. */
  boolean mayLast(double now) {
    return !shownWarm && !(now - firstUsedAt > LONGEST_ALONE);
  }

  void use(double now) {
    if (Double.isNaN(firstUsedAt)) {
      firstUsedAt = now;
    }
  }

  void served(double times, double now) {
    double bounded = Math.max(1 / WARM, Math.min(MOST, times));
    slowdown = Double.isNaN(slowdown) ? bounded : slowdown * Math.pow(bounded / slowdown, GAIN);
    if (bounded > WARM) {
      behindUntil = now;
    }
    if (slowdown <= WARM) {
      over = true;
      shownWarm = true;
      unreported = behindUntil > firstUsedAt ? behindUntil - firstUsedAt : 0;
    }
  }

  void failed(double now) {
    behindUntil = now;
  }

  void review(boolean comparable, boolean besideWarmPods, double now) {
    boolean tooLong = now - firstUsedAt > (besideWarmPods ? LONGEST : LONGEST_ALONE);
    over |= !comparable || (tooLong && !Double.isNaN(slowdown));
  }

  /** A load as it counts when the least loaded pod is chosen. */
  int weigh(int load) {
    return over ? load : (int) (load * (Double.isNaN(slowdown) ? UNTRIED : slowdown));
  }

  /** An untried pod has the full limit, so that no request waits beside a free slot on a guess. */
  int limit(int full) {
    return over || Double.isNaN(slowdown) ? full : (int) Math.max(1, full / slowdown);
  }

  /** How long the warm-up took. It is given once, and not for a pod that stayed slow. */
  @Nullable Double drainSeconds() {
    Double seconds = unreported;
    unreported = null;
    return seconds;
  }
}
