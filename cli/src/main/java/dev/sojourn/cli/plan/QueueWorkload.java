package dev.sojourn.cli.plan;

import dev.sojourn.queueing.replicas.PodQueue;

/** A function known by its service time. */
record QueueWorkload(PodQueue queue, double burstiness) implements Workload {
  @Override
  public double latency(double rate, int pods) {
    return queue.latency(pods, rate, burstiness).mean();
  }

  @Override
  public double concurrency(double rate, int pods) {
    return rate * latency(rate, pods);
  }

  @Override
  public double missRatio(double rate, int pods, double limit) {
    return queue.latency(pods, rate, burstiness).missRatio(limit);
  }

  @Override
  public double typicalRatePerPod() {
    return 0.7 * queue.capacity();
  }

  @Override
  public double knownRatePerPod() {
    return Double.POSITIVE_INFINITY;
  }
}
