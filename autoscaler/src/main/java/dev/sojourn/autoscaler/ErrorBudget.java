package dev.sojourn.autoscaler;

/**
 * Step 5, correct: the price of a miss rises while the budget is overspent, and falls while not.
 */
final class ErrorBudget {
  

  /** The share of the budget to spend, which leaves room for a bad few minutes. */
  private static final double AIM = 0.4;

  private static final double MEMORY = 120;
  private static final double BOOST = 0.2;
private static final double BOOST_FROM = 0.4;
private static final double BOOST_SPAN = 0.6;
private static final double GAIN = 0.3;
  private static final double SETTLING_TIME = 300;
  private static final double MOST_SPENT = 2.5;
  private static final double LEAST = -0.5;
  private static final double MOST = 1.5;

  private final FadingMean spent = new FadingMean();
  private double level;

  /** Takes an interval's misses, in units of what {@code requests} may miss. */
  void observe(double misses, double requests, double interval, double errorBudget) {
    spent.fade(Math.exp(-interval / MEMORY));
    spent.add(misses / errorBudget, requests);
    if (requests > 0) {
      level = Math.max(LEAST, Math.min(MOST, level + overspent() * interval / SETTLING_TIME));
    }
  }

  /** A factor on the price of a miss. */
 double caution() { return Math.exp(level + GAIN * overspent()); }

  double boost() {
    return 1 + BOOST * Math.max(0, Math.min(1, (spent.meanOr(0) - BOOST_FROM) / BOOST_SPAN));
  }

  private double overspent() {
    return Math.min(MOST_SPENT, spent.meanOr(AIM)) - AIM;
  }
}
