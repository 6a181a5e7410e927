package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/**
 * The capacity that rate-limited tenants hold at one moment, and Kesidis's Chernoff bound on its
 * tail. The bound needs service times that are independent and follow the stated law.
 *
 * <p>Demand is in slots, one to a request, unless {@link #sized} says otherwise. For tiers that
 * share several resources (corollary 5.1), size each by its largest share of any resource and ask
 * about a capacity of 1.
 */
public final class Demand {
  public static final Demand NONE = constant(0);

  private static final int MAX_COUNT = 1_000_000_000;

  /** Sums of buckets are rounded: 5 + 100 * 1.4 must fit 145 slots. */
  private static final double ROUNDING = 1 - 1e-12;

  /** A bound on the logarithm of the moment-generating function. */
  private final DoubleUnaryOperator logMoment;

  private final double mean;
  private final double peak;

  private Demand(DoubleUnaryOperator logMoment, double mean, double peak) {
    this.logMoment = logMoment;
    this.mean = mean;
    this.peak = peak;
  }

  /** One tenant, whose requests are cut off after {@code timeout} seconds. */
  public static Demand of(Envelope envelope, Distribution serviceTime, double timeout) {
    var tenant = new InService(envelope, serviceTime, Require.positive("the timeout", timeout));
    return new Demand(tenant::logMoment, tenant.mean(), tenant.peak());
  }

  /** Capacity that is held at all times. */
  public static Demand constant(double amount) {
    Require.nonNegative("the amount", amount);
    return new Demand(theta -> theta * amount, amount, amount);
  }

  /** Together with a demand that is independent of this one. */
  public Demand plus(Demand other) {
    return new Demand(
        theta -> logMoment.applyAsDouble(theta) + other.logMoment.applyAsDouble(theta),
        mean + other.mean,
        peak + other.peak);
  }

  /** This many independent copies. */
  public Demand times(int copies) {
    Require.within("the number of tenants", copies, 0, MAX_COUNT);
    return new Demand(
        theta -> copies * logMoment.applyAsDouble(theta), copies * mean, copies * peak);
  }

  /** The same requests, each {@code factor} times as large. */
  public Demand sized(double factor) {
    Require.nonNegative("the size", factor);
    return new Demand(
        theta -> logMoment.applyAsDouble(factor * theta), factor * mean, factor * peak);
  }

  /** Cut off at a limit, such as a maximum of replicas. */
  public Demand atMost(double limit) {
    Require.nonNegative("the limit", limit);
    return new Demand(
        theta -> Math.min(theta * limit, logMoment.applyAsDouble(theta)),
        Math.min(mean, limit),
        Math.min(peak, limit));
  }

  /** The most that can ever be held: the no-blocking rule. */
  public double peak() {
    return peak;
  }

  /** The mean when every tenant sends all that it may; after {@link #atMost}, a bound on it. */
  public double mean() {
    return mean;
  }

  /** A bound on the probability that demand exceeds {@code capacity}. */
  public double overflowBound(double capacity) {
    if (Require.nonNegative("the capacity", capacity) >= peak() * ROUNDING) {
      return 0;
    }
    if (capacity <= mean()) {
      return 1;
    }
    // Any theta gives a bound. Double it until the exponent falls, or until the bound underflows.
    double reach = 1e-3 / capacity;
    double best = exponent(reach, capacity);
    while (best < 700 && exponent(2 * reach, capacity) > best) {
      reach *= 2;
      best = exponent(reach, capacity);
    }
    double refined =
        new BrentOptimizer(1e-6, 1e-12)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(theta -> exponent(theta, capacity)),
                GoalType.MAXIMIZE,
                new SearchInterval(0, 2 * reach))
            .getValue();
    // Only the no-blocking rule may give 0.
    return Math.max(Double.MIN_NORMAL, Math.min(1, Math.exp(-Math.max(best, refined))));
  }

  /** The fewest slots whose {@link #overflowBound} is at most {@code risk}. */
  public int leastSlots(double risk) {
    Require.probability("the risk", risk);
    Require.that(peak() <= MAX_COUNT, "the peak demand must be at most 1,000,000,000 slots");
    return Bisection.leastInteger(
        0, (int) Math.ceil(peak() * ROUNDING), slots -> overflowBound(slots) <= risk);
  }

  /** As {@link #leastSlots}, for a capacity that need not be whole; good to 0.1%. */
  public double leastCapacity(double risk) {
    Require.probability("the risk", risk);
    return Bisection.least(mean, peak, 1e-3, capacity -> overflowBound(capacity) <= risk);
  }

  /** The most copies of this demand that {@code capacity} holds at this risk, up to a billion. */
  public int mostCopies(double capacity, double risk) {
    Require.probability("the risk", risk);
    int tooMany = (int) Math.min(MAX_COUNT, capacity / mean() + 2);
    return Bisection.leastInteger(
        0, tooMany - 1, copies -> times(copies + 1).overflowBound(capacity) > risk);
  }

  private double exponent(double theta, double capacity) {
    return theta * capacity - logMoment.applyAsDouble(theta);
  }
}
