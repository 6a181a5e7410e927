package dev.sojourn.queueing.cpubudget;

/** When a period's CPU budget may be spent. */
public enum Server {
  /** At any time in the period, as with a container's CPU limit. */
  DEFERRABLE,
  /** Only in a fixed window of each period; what goes unused in it is lost. */
  PERIODIC
}
