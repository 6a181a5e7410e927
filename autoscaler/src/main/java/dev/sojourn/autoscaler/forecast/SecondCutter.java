package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.learn.Demand;
import dev.sojourn.reports.Arrivals;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Cuts reports, which cover any length of time, into seconds of ten counts each. */
final class SecondCutter {
  private static final int TENTHS = 10;

  /** Tenths. Of a longer report, which only a silence can give, a minute is played. */
  private static final int LONGEST = 600;

  private final double[] tenths = new double[TENTHS];
  private int filled;

  /** Hands on each second that the demand completes, with the arrivals multiplied by a factor. */
  void add(Demand demand, double factor, Consumer<double[]> seconds) {
    long all = Math.round(demand.interval() / Arrivals.SLOT);
    if (all == 0) {
      tenths[filled] += factor * demand.requests();
      return;
    }
    List<Integer> slots = demand.arrivals().slots();
    double unplaced = demand.requests();
    for (int i = 0; i < Math.min(all, slots.size()); i++) {
      unplaced -= demand.weight() * slots.get(i);
    }
    for (int i = 0; i < Math.min(all, LONGEST); i++) {
      double placed = i < slots.size() ? demand.weight() * slots.get(i) : 0;
      tenths[filled++] += factor * Math.max(0, placed + unplaced / (double) all);
      if (filled == TENTHS) {
        seconds.accept(tenths);
        Arrays.fill(tenths, 0);
        filled = 0;
      }
    }
  }
}
