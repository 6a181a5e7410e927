package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * Step 5, correct: follows the error budget that is really spent. Over the long run that sets how
 * dear a miss is; within minutes it adds pods, so that one bad moment is not followed by a second.
 */
final class ErrorBudget {
  /** The share of the budget to spend on average, which leaves room for a bad few minutes. */
  private static final double AIM = 0.33;

  /** Seconds over which the spending is averaged. */
  private static final double MEMORY = 120;

  /** Beyond this many budgets, more misses say no more. */
  private static final double MOST_SPENT = 2.5;

  /** The logarithm of the caution: its gain, its seconds to move by one budget, and its bounds. */
  private static final double GAIN = 0.3;

  private static final double SETTLING_TIME = 300;
  private static final double LEAST = -0.5;
  private static final double MOST = 1.5;

  /** The share of extra pods once the whole budget is spent. */
  private static final double RESERVE = 0.2;

  private final FadingMean spent = new FadingMean();
  private double level;

  void observe(double misses, double requests, double interval, double errorBudget) {
    spent.fade(Math.exp(-interval / MEMORY));
    spent.add(misses / errorBudget, requests);
    if (requests > 0) {
      level = Math.max(LEAST, Math.min(MOST, level + overspent() * interval / SETTLING_TIME));
    }
  }

  /** A factor on the price of a miss. */
  double caution() {
    return Math.exp(level + GAIN * overspent());
  }

  /** A factor on the order. */
  double reserve() {
    return 1 + RESERVE * Math.max(0, Math.min(1, overspent() / (1 - AIM)));
  }

  private double overspent() {
    return Math.min(MOST_SPENT, spent.meanOr(AIM)) - AIM;
  }
}
