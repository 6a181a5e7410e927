package dev.sojourn.queueing.cpubudget;

/** The work that arrives in the first slots of a period, and when a server of it runs dry. */
final class PeriodArrivals {
  private final double[][] inSlots;

  PeriodArrivals(double[] inOneSlot, int period) {
    inSlots = new double[period + 1][];
    inSlots[0] = new double[] {1};
    for (int slots = 1; slots <= period; slots++) {
      inSlots[slots] = Masses.convolve(inSlots[slots - 1], inOneSlot);
    }
  }

  /** The law of the work that arrives in this many slots. */
  double[] in(int slots) {
    return inSlots[slots];
  }

  /**
   * The chance that service first gets {@code lead} slots ahead of the arriving work after exactly
   * {@code slots} slots. Service gains at most one a slot, so the hitting time theorem gives it.
   */
  double firstLead(int lead, int slots) {
    return (double) lead / slots * Masses.at(inSlots[slots], slots - lead);
  }
}
