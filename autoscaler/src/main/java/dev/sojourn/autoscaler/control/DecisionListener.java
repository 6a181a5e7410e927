package dev.sojourn.autoscaler.control;

/** The port through which the loop reports. It must not block. */
@FunctionalInterface
public interface DecisionListener {

  /** Takes each decision, after the orders that follow from it have been given. */
  void decided(DesiredScale desired, double now);
}
