package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * Scores candidates as a user would: by the pods that they ran, by their misses in all, and by how
 * often a few minutes were bad. A stretch that is lost counts once however badly, so that a single
 * surge does not make a wide margin look cheap.
 */
final class Judge {
  /** Seconds over which a candidate's record fades. */
  private static final double MEMORY = 5000;

  /** Fading over this many seconds sees about what a five-minute window does. */
  private static final double WINDOW = 200;

  /** The logarithm of the pods that it is worth to meet the SLO in every window instead of none. */
  private static final double WINDOW_PRICE = 3;

  /** The same for spending a whole error budget less, and for each one spent beyond the first. */
  private static final double BUDGET_PRICE = 0.05;

  private static final double DEBT_PRICE = 0.3;

  /** A record begins as if the first rung had served well for this many seconds. */
  private static final double PRIOR_SECONDS = 200;

  /** A window that has spent this share of its budget counts as half lost. */
  private static final double KNEE = 0.75;

  /** What one candidate would have cost. */
  static final class Tally {
    private double podSeconds;
    private double misses;
    private double windowMisses;
    private double lostSeconds;
  }

  private final FadingMean rate = new FadingMean();
  private final FadingMean windowRate = new FadingMean();
  private double priorSeconds = PRIOR_SECONDS;
  private double seconds;
  private double keep;
  private double windowKeep;
  private double allowedRate;
  private double windowAllowance;

  /** Begins an interval, for which each candidate is then charged. */
  void open(Interval interval, double errorBudget) {
    seconds = interval.seconds();
    keep = Math.exp(-seconds / MEMORY);
    windowKeep = Math.exp(-seconds / WINDOW);
    priorSeconds *= keep;
    rate.fade(keep);
    rate.add(interval.arrivals(), seconds);
    windowRate.fade(windowKeep);
    windowRate.add(interval.arrivals(), seconds);
    allowedRate = errorBudget * rate.meanOr(0);
    windowAllowance = KNEE * errorBudget * windowRate.meanOr(0) * WINDOW + 1e-9;
  }

  void charge(Tally tally, double pods, double misses) {
    tally.podSeconds = tally.podSeconds * keep + pods * seconds;
    tally.misses = tally.misses * keep + misses;
    tally.windowMisses = tally.windowMisses * windowKeep + misses;
    // A window that was nearly lost was kept by luck, so the step from kept to lost is smooth.
    double spent = tally.windowMisses / windowAllowance;
    double odds = spent * spent * spent;
    tally.lostSeconds = tally.lostSeconds * keep + seconds * odds / (1 + odds);
  }

  /**
   * The logarithm of a candidate's pod-seconds, plus the price of its misses.
   *
   * @param priorPods what the candidate is charged for the time before its record
   * @param caution a factor on all prices
   */
  double score(Tally tally, double priorPods, double caution) {
    double span = rate.weight() + priorSeconds;
    double spent = tally.misses / (allowedRate * span + 1e-9);
    double price =
        WINDOW_PRICE * tally.lostSeconds / span
            + BUDGET_PRICE * spent
            + DEBT_PRICE * Math.max(0, spent - 1);
    return Math.log(tally.podSeconds + priorSeconds * priorPods) + caution * price;
  }
}
