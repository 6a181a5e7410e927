package dev.sojourn.autoscaler;

import dev.sojourn.dispatch.LoadReport;

/** One way to count the pods of a function that is awake. */
interface Policy {
  void observe(LoadReport report, double now);

  Order order(double now, int ordered, int ready);

  /** The function has gone to zero, so the load so far says nothing about the next. */
  void sleep();
}
