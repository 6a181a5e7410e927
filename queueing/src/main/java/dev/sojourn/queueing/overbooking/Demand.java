package dev.sojourn.queueing.overbooking;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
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
  public static final Demand NONE = new Demand(List.of(), 0);

  private static final int MAX_COUNT = 1_000_000_000;

  /** Sums of buckets are rounded: 5 + 100 * 1.4 must fit 145 slots. */
  private static final double ROUNDING = 1 - 1e-12;

  private record Tier(InService tenant, double tenants, double size) {}

  private final List<Tier> tiers;
  private final double constant;

  private Demand(List<Tier> tiers, double constant) {
    this.tiers = tiers;
    this.constant = constant;
  }

  /** One tenant, whose requests are cut off after {@code timeout} seconds. */
  public static Demand of(Envelope envelope, Distribution serviceTime, double timeout) {
    Require.positive("the timeout", timeout);
    return new Demand(List.of(new Tier(new InService(envelope, serviceTime, timeout), 1, 1)), 0);
  }

  /** Capacity that is held at all times. */
  public static Demand constant(double amount) {
    return new Demand(List.of(), Require.nonNegative("the amount", amount));
  }

  public Demand plus(Demand other) {
    return new Demand(
        Stream.concat(tiers.stream(), other.tiers.stream()).toList(), constant + other.constant);
  }

  /** This many independent copies. */
  public Demand times(int copies) {
    Require.within("the number of tenants", copies, 0, MAX_COUNT);
    return new Demand(
        tiers.stream()
            .map(tier -> new Tier(tier.tenant, tier.tenants * copies, tier.size))
            .toList(),
        constant * copies);
  }

  /** The same requests, each {@code factor} times as large. */
  public Demand sized(double factor) {
    Require.nonNegative("the size", factor);
    return new Demand(
        tiers.stream()
            .map(tier -> new Tier(tier.tenant, tier.tenants, tier.size * factor))
            .toList(),
        constant * factor);
  }

  /** The most that can ever be held: the no-blocking rule. */
  public double peak() {
    return total(InService::peak);
  }

  /** The mean when every tenant sends all that it may. */
  public double mean() {
    return total(InService::mean);
  }

  /** A bound on the probability that demand exceeds {@code capacity}. */
  public double overflowBound(double capacity) {
    if (Require.nonNegative("the capacity", capacity) >= peak() * ROUNDING) {
      return 0;
    }
    if (capacity <= mean()) {
      return 1;
    }
    double largest = tiers.stream().mapToDouble(Tier::size).max().orElseThrow();
    // The exponent is concave: double theta until it falls, or until the bound underflows.
    double reach = 1e-3 / largest;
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

  /** The most copies of this demand that {@code capacity} holds at this risk, up to a billion. */
  public int mostCopies(double capacity, double risk) {
    Require.probability("the risk", risk);
    int tooMany = (int) Math.min(MAX_COUNT, capacity / mean() + 2);
    return Bisection.leastInteger(
        0, tooMany - 1, copies -> times(copies + 1).overflowBound(capacity) > risk);
  }

  private double exponent(double theta, double capacity) {
    double exponent = theta * (capacity - constant);
    for (Tier tier : tiers) {
      exponent -= tier.tenants * tier.tenant.logMoment(theta * tier.size);
    }
    return exponent;
  }

  private double total(ToDoubleFunction<InService> ofTenant) {
    return constant
        + tiers.stream()
            .mapToDouble(tier -> tier.tenants * tier.size * ofTenant.applyAsDouble(tier.tenant))
            .sum();
  }
}
