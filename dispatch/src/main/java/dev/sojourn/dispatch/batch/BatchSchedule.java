package dev.sojourn.dispatch.batch;

import dev.sojourn.reports.BatchLoad;

/**
 * Says how long a batch may gather: until it is full, or until its oldest request would only just
 * be answered in time if one more joined (Mahmoudi's thesis, algorithm 2).
 *
 * <p>Alone, that rule and the optimiser collapse under overload: slow answers shrink the batches,
 * which adds work. So while every pod is busy, batches leave no faster than pods can serve them,
 * and may outgrow the optimiser's limit as long as the extra rows cost little.
 */
public final class BatchSchedule {

  /** The utilisation that paced batches leave busy pods at, so that a backlog drains. */
  private static final double PACED_UTILIZATION = 0.7;

  /** The part of the budget that a batch's rows may cost, beyond the optimiser's limit. */
  private static final double GROWTH_SHARE = 0.25;

  private final BatchSettings settings;
  private final double sloLatency;
  private final double budget;
  private final BatchLatencies latencies;
  private final BatchSizeOptimizer optimizer;

  public BatchSchedule(BatchSettings settings, double sloLatency, double now) {
    this.settings = settings;
    this.sloLatency = sloLatency;
    this.budget = BatchLoad.LATENCY_AIM * sloLatency;
    this.latencies = new BatchLatencies(settings.sloQuantile());
    this.optimizer = new BatchSizeOptimizer(settings, now);
  }

  /** The size that is worth waiting for. */
  public int limit() {
    return optimizer.limit();
  }

  /** The size that a batch may reach while it has to wait anyway. */
  public int capacity() {
    double affordable = GROWTH_SHARE * budget / latencies.workPerRow();
    return (int) Math.max(limit(), Math.min(settings.maxRows(), affordable));
  }

  /** Seconds from a batch's first arrival until it asks for a pod. */
  public double gatherTime(int rows, int pods, boolean allBusy) {
    if (rows >= capacity() || pods == 0) {
      return 0;
    }
    double pace = allBusy ? latencies.meanWork() / (PACED_UTILIZATION * pods) : 0;
    if (rows >= limit()) {
      return Math.min(pace, budget);
    }
    double latency = latencies.latency(rows + 1);
    double slack = Double.isNaN(latency) ? budget / 2 : budget - latency;
    return Math.max(slack, Math.min(pace, budget));
  }

  public BatchSettings settings() {
    return settings;
  }

  public double sloLatency() {
    return sloLatency;
  }

  /** See {@link BatchLatencies#add}. */
  public void answered(int rows, double latency, double work, double now) {
    latencies.add(rows, latency, work, now);
  }

  /** Whether a request took longer than batching aims for. */
  public boolean isSlow(double latency) {
    return latency > budget;
  }

  /** Lets the size limit follow an answered batch. */
  public void optimize(int rows, int requests, int slowRequests, double now) {
    optimizer.add(rows, requests, slowRequests, now);
  }
}
