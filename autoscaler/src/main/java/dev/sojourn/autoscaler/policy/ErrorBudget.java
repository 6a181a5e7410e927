package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.Tuning;
import dev.sojourn.autoscaler.learn.FadingMean;

/**
 * The feedback loop: it sets the price of a miss by the error budget that is really spent.
 *
 * <p>It is a proportional and integral controller on the price's logarithm. The first part acts
 * within minutes, so that one bad moment is not followed by a second in the same window. The second
 * finds, over about an hour, the price at which this traffic spends what it should.
 */
final class ErrorBudget {
  /** Beyond this many budgets, more misses say no more. */
  private static final double MOST_SPENT = 2;

  private static final double MOST_PRICE = 400;

  /** Prices are for this error budget. A fifth of it makes a miss about three times as dear. */
  private static final double USUAL_BUDGET = 0.05;

  private static final double BUDGET_EXPONENT = 0.7;

  private final Tuning tuning;
  private final FadingMean spent = new FadingMean();
  private double integral;

  ErrorBudget(Tuning tuning) {
    this.tuning = tuning;
    this.integral = Math.log(tuning.firstPrice());
  }

  void observe(double misses, double requests, double interval, double errorBudget) {
    spent.fade(Math.exp(-interval / tuning.budgetMemory()));
    spent.add(misses / errorBudget, requests);
    if (requests > 0) {
      integral += tuning.integralGain() * overspent(errorBudget) * interval;
      integral = Math.max(Math.log(tuning.leastPrice()), Math.min(Math.log(MOST_PRICE), integral));
    }
  }

  /** In multiples of the request's own work. */
  double price(double errorBudget) {
    return Math.exp(integral + tuning.proportionalGain() * overspent(errorBudget))
        * Math.pow(USUAL_BUDGET / errorBudget, BUDGET_EXPONENT);
  }

  /** A few requests say little, so the aim counts as seen for as many as one miss takes. */
  private double overspent(double errorBudget) {
    double trust = spent.weight() / (spent.weight() + 1 / errorBudget);
    return Math.min(
        MOST_SPENT - tuning.budgetAim(), trust * (spent.meanOr(0) - tuning.budgetAim()));
  }
}
