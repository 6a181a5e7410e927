package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.forecast.RateLevel.Step;
import org.jspecify.annotations.Nullable;

/** Joins the steps of the arrival rate into rises. */
final class RiseDetector {
  /**
   * Seconds for which a rise is followed. By then pods have been ordered for what it goes on to.
   */
  static final double OPENING = 180;

  /** A rise is to this multiple of the load before it. The pods' usual margin absorbs less. */
  private static final double LEAST_RATIO = 1.4;

  /** A step this many times higher than the rise so far is no part of it, but a rise of its own. */
  private static final double DWARFS = 3;

  private final RateLevel level = new RateLevel();

  /** The first step of the rise that is being followed. */
  private @Nullable Step onset;

  double rate() {
    return level.rate();
  }

  @Nullable Step onset() {
    return onset;
  }

  /** Takes the arrivals of the interval that ends at {@code time}, and gives a rise they end. */
  @Nullable Rise observe(double arrivals, double interval, double time) {
    Step step = level.observe(arrivals, interval, time);
    Step open = onset;
    if (step != null && step.to() > step.from()) {
      if (open == null || step.to() - open.from() > DWARFS * (step.from() - open.from())) {
        onset = step;
        return null;
      }
    }
    if (open == null) {
      return null;
    }
    if (step != null && step.to() < step.from()) {
      return close(open, step.from(), step.time());
    }
    return time - open.time() >= OPENING ? close(open, level.rate(), time) : null;
  }

  private @Nullable Rise close(Step open, double top, double end) {
    onset = null;
    return top > LEAST_RATIO * open.from()
        ? new Rise(
            open.time(), top - open.from(), Math.max(1, Math.min(OPENING, end - open.time())))
        : null;
  }

  /** Counts every request so far as {@code factor} requests. */
  void rescale(double factor) {
    level.rescale(factor);
    if (onset != null) {
      onset = new Step(onset.time(), factor * onset.from(), factor * onset.to());
    }
  }
}
