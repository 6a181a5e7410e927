package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.ArrayList;
import java.util.List;

/** The law of the response time at a {@link PodQueue}, in seconds. Infinite under overload. */
public final class Latency {
  private static final int WAIT_STEPS = 48;

  /** Waits beyond this many means have a probability under 1e-6. */
  private static final double LONGEST_WAIT = 14;

  /** A share of the requests, whose service time is stretched by one factor. */
  private record Share(double probability, double stretch) {}

  private final Distribution serviceTime;
  private final List<Share> servedAtOnce;
  private final Share waiting;
  private final double meanWait;

  private Latency(
      Distribution serviceTime, List<Share> servedAtOnce, Share waiting, double meanWait) {
    this.serviceTime = serviceTime;
    this.servedAtOnce = servedAtOnce;
    this.waiting = waiting;
    this.meanWait = meanWait;
  }

  static Latency overloaded(Distribution serviceTime) {
    return new Latency(serviceTime, List.of(), new Share(1, 1), Double.POSITIVE_INFINITY);
  }

  /** The latency, in the same crowd, of a kind of request that needs this much service itself. */
  public Latency forRequestsOf(Distribution ownServiceTime) {
    return new Latency(ownServiceTime, servedAtOnce, waiting, meanWait);
  }

  public double mean() {
    double mean = waiting.probability * (meanWait + waiting.stretch * serviceTime.mean());
    for (Share share : servedAtOnce) {
      mean += share.probability * share.stretch * serviceTime.mean();
    }
    return mean;
  }

  /** The share of requests that take longer than {@code limit}. */
  public double missRatio(double limit) {
    Require.nonNegative("the latency limit", limit);
    if (Double.isInfinite(meanWait)) {
      return 1;
    }
    double misses = waiting.probability > 0 ? waiting.probability * missRatioOfWaiting(limit) : 0;
    for (Share share : servedAtOnce) {
      misses += share.probability * slowerThan(limit, share);
    }
    return Math.min(1, misses);
  }

  /** The latency that this share of the requests keeps to, for a share below 1. */
  public double quantile(double probability) {
    Require.that(probability >= 0 && probability < 1, "the probability must be from 0 to below 1");
    double markovBound = mean() / (1 - probability);
    return Bisection.least(0, markovBound, 1e-6, limit -> missRatio(limit) <= 1 - probability);
  }

  /** The wait of a request that must wait is exponential. */
  private double missRatioOfWaiting(double limit) {
    double step = Math.min(limit, LONGEST_WAIT * meanWait) / WAIT_STEPS;
    if (step == 0) {
      return slowerThan(limit, waiting);
    }
    double decay = Math.exp(-step / meanWait);
    double stillWaiting = 1;
    double misses = 0;
    for (int i = 0; i < WAIT_STEPS; i++) {
      misses += stillWaiting * (1 - decay) * slowerThan(limit - (i + 0.5) * step, waiting);
      stillWaiting *= decay;
    }
    return misses + stillWaiting;
  }

  private double slowerThan(double limit, Share share) {
    // The allowance keeps a fixed service time equal to the limit from missing it by rounding.
    return 1 - serviceTime.cdf(limit / share.stretch * (1 + 1e-12));
  }

  /** Collects the shares, and merges neighbours that are slowed alike to keep the law small. */
  static final class Mixture {
    private static final double ALIKE = 0.02;
    private static final double NEGLIGIBLE = 1e-12;

    private final List<Share> shares = new ArrayList<>();
    private final double totalWeight;
    private double firstStretch;
    private double weight;
    private double weightedStretch;

    Mixture(double totalWeight) {
      this.totalWeight = totalWeight;
    }

    void add(double moreWeight, double stretch) {
      if (moreWeight < NEGLIGIBLE * totalWeight) {
        return;
      }
      if (Math.abs(stretch - firstStretch) > ALIKE * firstStretch) {
        closeShare();
        firstStretch = stretch;
      }
      weight += moreWeight;
      weightedStretch += moreWeight * stretch;
    }

    Latency withWaiting(
        Distribution serviceTime, double waitingWeight, double meanWait, double stretch) {
      closeShare();
      return new Latency(
          serviceTime, shares, new Share(waitingWeight / totalWeight, stretch), meanWait);
    }

    private void closeShare() {
      if (weight > 0) {
        shares.add(new Share(weight / totalWeight, weightedStretch / weight));
      }
      weight = 0;
      weightedStretch = 0;
    }
  }
}
