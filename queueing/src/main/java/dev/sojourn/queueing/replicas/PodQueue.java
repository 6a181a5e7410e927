package dev.sojourn.queueing.replicas;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Require;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Pods that serve several requests at once, behind one waiting line that sends each request to the
 * least loaded pod. Immutable; build it once and ask it about many loads.
 *
 * <p>The number of requests in the system is a chain whose service rate depends on that number.
 * Bursts are geometric batches. A request is slowed by the crowd that it finds, which gives the
 * chain's mean exactly (Little's law) and approximates the tail.
 */
public final class PodQueue {
  public static final int CONCURRENCY_LIMIT = 100_000;

  private static final int MAX_IN_SERVICE = 5_000_000;
  private static final double NEGLIGIBLE = 1e-10;
  private static final double RESCALE = 1e100;

  private final Distribution serviceTime;
  private final int limit;

  /** One pod's completions a second, by the number of requests that it holds. */
  private final double[] throughput;

  /**
   * Describes one kind of pod.
   *
   * @param serviceTime of a request that has a pod to itself
   * @param concurrencyLimit the most requests that a pod holds
   * @param slowdown how many times longer a request takes in a pod that holds this many, from 1 to
   *     the limit: {@code k -> k} on one busy core, {@code k -> 1} for a function that only waits
   */
  public PodQueue(Distribution serviceTime, int concurrencyLimit, IntToDoubleFunction slowdown) {
    this.serviceTime = serviceTime;
    limit = Require.within("the concurrency limit", concurrencyLimit, 1, CONCURRENCY_LIMIT);
    throughput = new double[limit + 1];
    for (int held = 1; held <= limit; held++) {
      double factor = Require.positive("a slowdown", slowdown.applyAsDouble(held));
      throughput[held] = held / (serviceTime.mean() * factor);
    }
  }

  /** The requests a second that one full pod completes. */
  public double capacity() {
    return throughput[limit];
  }

  /**
   * The steady-state latency of {@code pods} pods at {@code rate} requests a second in all.
   *
   * @param burstiness the variance over the mean of the arrivals in about one response time: 1 for
   *     Poisson arrivals, {@code n} when they come {@code n} at once
   */
  public Latency latency(int pods, double rate, double burstiness) {
    Require.within("the number of pods", pods, 0, Evaluator.REPLICA_LIMIT);
    Require.nonNegative("the rate", rate);
    Require.nonNegative("the burstiness", burstiness);
    double spare = pods * capacity() - rate;
    if (spare <= 0) {
      return Latency.overloaded(serviceTime);
    }
    double spread = serviceTime.cv() * serviceTime.cv();
    // The batch size that gives the peakedness of these arrivals at this service time.
    double batch = 1 + Math.max(0, burstiness - 1) / (1 + spread);
    long slots = (long) pods * limit;

    // found[m] weighs the requests that find m others in service; stretch[m] is their slowdown.
    double[] found = new double[64];
    double[] stretch = new double[found.length];
    double weight = 1;
    double total = 0;
    int count = 0;
    while (count < slots && weight > NEGLIGIBLE * total) {
      if (count == found.length) {
        Require.that(count < MAX_IN_SERVICE, "the load holds over 5,000,000 requests at once");
        found = Arrays.copyOf(found, 2 * count);
        stretch = Arrays.copyOf(stretch, 2 * count);
      }
      double completions = completions(pods, count + 1, rate);
      found[count] = weight;
      stretch[count] = (count + 1) / (completions * serviceTime.mean());
      total += weight;
      weight *= 1 - (1 - rate / completions) / batch;
      count++;
      if (total > RESCALE) {
        for (int m = count - 1; m >= 0 && found[m] > 0; m--) {
          found[m] /= total;
        }
        weight /= total;
        total = 1;
      }
    }
    double waiting = count < slots ? 0 : weight * batch * pods * capacity() / spare;
    var mixture = new Latency.Mixture(total + waiting);
    for (int m = 0; m < count; m++) {
      mixture.add(found[m], stretch[m]);
    }
    // Allen and Cunneen's scaling of the wait by the variability of arrivals and service.
    double meanWait = (burstiness + spread) / 2 / spare;
    return mixture.withWaiting(
        serviceTime, waiting, meanWait, limit / (capacity() * serviceTime.mean()));
  }

  /**
   * All pods' completions a second with {@code held} requests in service.
   *
   * <p>Requests do not move between pods, so some pods run one short while others hold one extra.
   * Completions make such gaps and arrivals fill them, as in a single-server queue (Gupta and
   * Walton, "Load balancing in the non-degenerate slowdown regime", 2019).
   */
  private double completions(int pods, int held, double rate) {
    int level = held / pods;
    int fuller = held - level * pods;
    if (level == limit) {
      return pods * capacity();
    }
    double even = pods * throughput[level] + fuller * (throughput[level + 1] - throughput[level]);
    double lossPerGap =
        level == 0 ? 0 : 2 * throughput[level] - throughput[level - 1] - throughput[level + 1];
    if (lossPerGap <= 1e-9 * throughput[level]) {
      return even;
    }
    double gaps = 0;
    double total = 1;
    double weight = 1;
    for (int gap = 1; weight > 1e-4 * total && pods - fuller - 2 * gap >= 0; gap++) {
      weight *=
          Math.min(1, (pods - fuller - 2 * gap + 1) * throughput[level] / Math.max(rate, even));
      total += weight;
      gaps += gap * weight;
    }
    return even - lossPerGap * gaps / total;
  }
}
