package dev.sojourn.cli.plan;

/** How a function responds when a steady load is shared among some pods. */
interface Workload {
  /** Mean seconds; infinite when the pods cannot keep up. */
  double latency(double rate, int pods);

  /** Mean requests in flight, over all pods. */
  double concurrency(double rate, int pods);

  /** The share of requests slower than the limit; NaN when only the mean latency is known. */
  double missRatio(double rate, int pods, double limit);

  /** A rate that keeps one pod fairly busy. */
  double typicalRatePerPod();

  /** The highest rate for one pod that the description rests on. */
  double knownRatePerPod();
}
