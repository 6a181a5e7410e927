package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The chance that a response takes 0, 1, 2 and so on slots of {@code slot} seconds. */
final class SlotLaw {
  private final double[] masses;
  private final double slot;

  SlotLaw(double[] masses, double slot) {
    this.masses = masses;
    this.slot = slot;
  }

  Distribution inSeconds() {
    return Distribution.discrete(seconds().toArray(), masses);
  }

  /**
   * A slot that divides the period may be long beside a request. So the mass that this law shares
   * with the unthrottled one on the same grid moves to the same quantiles of a finer one, and only
   * what throttling delays stays in these slots.
   */
  Distribution refined(SlotLaw unthrottled, SlotLaw finer) {
    double[] delayed = masses.clone();
    double[] undelayed = new double[finer.masses.length];
    int fine = 0;
    double fineLeft = finer.masses[0];
    for (int count = 0; count < Math.min(masses.length, unthrottled.masses.length); count++) {
      double whole = unthrottled.masses[count];
      double shared = Math.min(masses[count], whole);
      delayed[count] -= shared;
      for (double left = whole; left > 0; ) {
        boolean last = fine == undelayed.length - 1;
        double moved = last ? left : Math.min(left, fineLeft);
        undelayed[fine] += moved * shared / whole;
        left -= moved;
        fineLeft -= moved;
        if (fineLeft <= 0 && !last) {
          fineLeft = finer.masses[++fine];
        }
      }
    }
    return Distribution.discrete(
        DoubleStream.concat(seconds(), finer.seconds()).toArray(),
        DoubleStream.concat(Arrays.stream(delayed), Arrays.stream(undelayed)).toArray());
  }

  /** To the picosecond, so that 20 slots of 0.05 s are 1 s and no more. */
  private DoubleStream seconds() {
    return IntStream.range(0, masses.length)
        .mapToDouble(count -> Math.rint(count * slot * 1e12) / 1e12);
  }
}
