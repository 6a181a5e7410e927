package dev.sojourn.autoscaler.rollout;

import dev.sojourn.reports.Tally;

/** A way in which a template can fail its callers. */
enum Measure {
  ERRORS(0.05),
  /** Its margin is wider, as the count of pods moves it too. */
  LATENESS(0.1);

  /** No template is expected to be bad less often, or one stray error would weigh too much. */
  private static final double LEAST_RATIO = 0.005;

  /** A ratio is taken to be the least as if that had been seen in this many requests. */
  private static final double PRIOR_REQUESTS = 20;

  /** A bad template is taken to spoil this share of the requests that would have been good. */
  private final double spoiled;

  Measure(double spoiled) {
    this.spoiled = spoiled;
  }

  Count of(Tally tally) {
    return this == ERRORS
        ? new Count(tally.answers(), tally.errors())
        : new Count(tally.timed(), tally.late());
  }

  /** The ratio to expect of a template that is as good as the one that was seen. */
  static double expectedRatio(Count seen) {
    return Math.max(
        LEAST_RATIO,
        ((double) seen.bad() + LEAST_RATIO * PRIOR_REQUESTS)
            / ((double) seen.all() + PRIOR_REQUESTS));
  }

  /** Wald's log-likelihood ratio of a bad template, against one with the expected ratio. */
  double evidenceOfHarm(Count seen, double expected) {
    return (double) seen.bad() * Math.log1p(spoiled * (1 - expected) / expected)
        + (double) (seen.all() - seen.bad()) * Math.log1p(-spoiled);
  }
}
