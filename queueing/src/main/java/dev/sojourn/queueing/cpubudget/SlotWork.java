package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.distribution.Distribution;
import java.util.Arrays;

/** The work that arrives, in slots. */
final class SlotWork {
  private static final int SAMPLES_IN_SLOT = 64;

  /** Rarer arrivals change no result, and would drown in rounding. */
  private static final double LEAST_ARRIVALS = 1e-6;

  /** The law of all the work that arrives in one slot. */
  final double[] arriving;

  /** The law of one request's work, plus that of any that came just before it in the same slot. */
  final double[] own;

  private SlotWork(double[] arriving, double[] own) {
    this.arriving = arriving;
    this.own = own;
    // A request too short to round to a slot still takes one.
    own[1] += own[0];
    own[0] = 0;
  }

  static SlotWork of(CpuBudget model, Grid grid) {
    double[] request = inSlots(model.cpuTime(), grid.work());
    double meanSlots = 0;
    for (int slots = 0; slots < request.length; slots++) {
      meanSlots += slots * request[slots];
    }
    // What rounding did to the mean is taken out of the rate, so that the load stays exact.
    double load = model.load() * grid.slot() / grid.work();
    double arrivals = Math.max(LEAST_ARRIVALS, load / meanSlots);
    return model.slot() > 0 ? bernoulli(arrivals, request) : poisson(arrivals, request);
  }

  static SlotWork bernoulli(double chance, double[] request) {
    double[] arriving = Arrays.stream(request).map(mass -> chance * mass).toArray();
    arriving[0] += 1 - chance;
    return new SlotWork(arriving, request.clone());
  }

  private static SlotWork poisson(double arrivals, double[] request) {
    // A request's moment in its slot is uniform; the two-point Gauss rule averages over it.
    double offset = 0.5 / Math.sqrt(3);
    double[] late = compoundPoisson(arrivals * (0.5 + offset), request);
    double[] ahead = new double[late.length];
    Masses.add(ahead, 0, 0.5, late);
    Masses.add(ahead, 0, 0.5, compoundPoisson(arrivals * (0.5 - offset), request));
    return new SlotWork(compoundPoisson(arrivals, request), Masses.convolve(ahead, request));
  }

  /** Panjer's recursion. A slot brings under one slot of work on average, so the tail is short. */
  private static double[] compoundPoisson(double arrivals, double[] request) {
    double[] law = new double[20 * request.length];
    law[0] = Math.exp(-arrivals * (1 - request[0]));
    double missing = 1 - law[0];
    for (int total = 1; total < law.length && missing > 1e-14; total++) {
      for (int last = 1; last <= Math.min(total, request.length - 1); last++) {
        law[total] += last * request[last] * law[total - last];
      }
      law[total] *= arrivals / total;
      missing -= law[total];
    }
    return Masses.trim(law);
  }

  /** A time between two whole slots is split between them so as to keep the mean. */
  private static double[] inSlots(Distribution cpuTime, double work) {
    int longest = (int) Math.max(1, Math.ceil(cpuTime.quantile(Grid.LONGEST) / work - 1e-9));
    double[] beyond = new double[longest + 1];
    for (int slots = 0; slots < longest; slots++) {
      for (int sample = 0; sample < SAMPLES_IN_SLOT; sample++) {
        double time = (slots + (sample + 0.5) / SAMPLES_IN_SLOT) * work;
        beyond[slots] += (1 - cpuTime.cdf(time)) / SAMPLES_IN_SLOT;
      }
    }
    if (cpuTime.mean() < work) {
      // Most requests may then fall between the samples of the first slot.
      double later = Arrays.stream(beyond).skip(1).sum();
      beyond[0] = Math.max(beyond[1], cpuTime.mean() / work - later);
    }
    double[] law = new double[longest + 1];
    Arrays.setAll(law, slots -> (slots == 0 ? 1 : beyond[slots - 1]) - beyond[slots]);
    return law;
  }
}
