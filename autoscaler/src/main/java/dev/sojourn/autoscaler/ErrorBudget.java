package dev.sojourn.autoscaler;

/**
 * Step 5, correct: the price of a miss rises while the budget is overspent, and falls while not.
 */
final class ErrorBudget {
  /** The first price of a whole budget of misses, as a multiple of the pods that the work needs. */
  private static final double FIRST_PRICE = 1;

  /** The share of the budget to spend, which leaves room for a bad few minutes. */
  private static final double AIM = 0.5;

  private static final double MEMORY = 120;
  private static final double GAIN = 0.7;
  private static final double SETTLING_TIME = 300;
  private static final double MOST_SPENT = 2.5;
  private static final double LEAST = -2;
  private static final double MOST = 3;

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

  /** Pod-seconds that are worth spending to spare one request, or one batch, a miss. */
  double missPrice(Conditions conditions) {
    return FIRST_PRICE
        * Math.exp(level + GAIN * overspent())
        / (conditions.errorBudget() * conditions.batchCapacity());
  }

  private double overspent() {
    return Math.min(MOST_SPENT, spent.meanOr(AIM)) - AIM;
  }
}
