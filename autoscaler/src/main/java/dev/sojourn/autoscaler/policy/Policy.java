package dev.sojourn.autoscaler.policy;

import dev.sojourn.reports.LoadReport;

/** One way to count the pods of a function that is awake. */
public interface Policy {
  void observe(LoadReport report, double now);

  Order order(double now, int ordered, int ready);

  /** Whether more pods have been found to add no throughput. */
  default boolean atBottleneck() {
    return false;
  }

  /** The function has gone to zero, so the load so far says nothing about the next. */
  void sleep();
}
