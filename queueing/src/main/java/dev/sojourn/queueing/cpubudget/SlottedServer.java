package dev.sojourn.queueing.cpubudget;

import java.util.Arrays;

/**
 * The law of the response time in slots, for a request that arrives in any slot of the period.
 *
 * <p>The paper follows (backlog, budget left) through the period. The same law comes from three
 * one-dimensional ones. Until the server has idled for the period's spare slots the budget binds: a
 * request then either fits in it, or overflows by an amount that depends only on the period's total
 * work. After that only the period's end binds, and the backlog is that of an ordinary queue.
 */
final class SlottedServer {
  private final int budget;
  private final int period;
  private final int spare;
  private final SlotWork work;
  private final PeriodArrivals arrivals;
  private final double[] start;
  private double[] law = new double[1];

  SlottedServer(int budget, int period, SlotWork work) {
    this.budget = budget == period ? 1 : budget;
    this.period = budget == period ? 1 : period;
    this.spare = period - budget;
    this.work = work;
    arrivals = new PeriodArrivals(work.arriving, this.period);
    start = Backlog.atPeriodStart(this.budget, this.period, arrivals);
  }

  double[] backlogAtPeriodStart() {
    return start;
  }

  /** Serves only in the last slots of the period. */
  double[] periodic() {
    law = new double[1];
    double[] backlog = start;
    for (int slot = 0; slot < period; slot++) {
      double[] ahead = Masses.convolve(backlog, work.own);
      int left = period - slot;
      for (int slots = ahead.length - 1; slots > 0; slots--) {
        int time;
        if (slot < spare) {
          time = spare - slot + timeFromRefill(slots);
        } else {
          time = slots <= left ? slots : left + spare + timeFromRefill(slots - left);
        }
        count(time, ahead[slots]);
      }
      backlog = Masses.convolve(backlog, work.arriving);
      backlog = slot < spare ? backlog : Masses.serve(backlog);
    }
    return law;
  }

  double[] deferrable() {
    if (spare == 0) {
      return periodic();
    }
    law = new double[1];
    double[] freed = new double[budget];
    for (int used = 0; used < budget; used++) {
      for (int backlog = 0; backlog <= used; backlog++) {
        freed[used] +=
            Masses.at(start, backlog) * arrivals.firstLead(backlog + spare, used + spare);
      }
    }
    countWithinBudget(freed);
    countBeyondBudget(freed);
    countOnceFreed(freed);
    return law;
  }

  /** The paper's equation 11: the slots until {@code ahead} slots of work are done. */
  int responseTime(int ahead, int budgetLeft, int slot) {
    int thisPeriod = Math.min(period - slot, budgetLeft);
    return ahead <= thisPeriod ? ahead : period - slot + timeFromRefill(ahead - thisPeriod);
  }

  private int timeFromRefill(int slots) {
    return slots + (slots - 1) / budget * spare;
  }

  /**
   * Steps by budget used, counting the slots spent at each backlog. {@code freed[used]} is the
   * chance that the last spare slot is idled away with that much used.
   */
  private void countWithinBudget(double[] freed) {
    double[] visits = Arrays.copyOf(start, budget);
    for (int used = 0; used < budget; used++) {
      int left = budget - used;
      visits[0] = Math.max(0, visits[0] - freed[used]) / (1 - work.arriving[0]);
      double[] ahead = Masses.convolve(visits, work.own, left + 1);
      for (int slots = ahead.length - 1; slots > 0; slots--) {
        count(slots, ahead[slots]);
      }
      double[] next = Masses.convolve(visits, work.arriving, left + 1);
      visits = Arrays.copyOfRange(next, 1, left + 1);
    }
  }

  private void countBeyondBudget(double[] freed) {
    double[] total = Masses.convolve(start, work.own);
    for (int slot = 0; slot < period; slot++) {
      if (slot >= spare) {
        Masses.add(total, slot - spare, -freed[slot - spare], work.own);
      }
      for (int slots = total.length - 1; slots > budget; slots--) {
        count(responseTime(slots - budget, 0, slot), total[slots]);
      }
      total = Masses.convolve(total, work.arriving);
    }
  }

  private void countOnceFreed(double[] freed) {
    double[] backlog = {0};
    for (int slot = spare; slot < period; slot++) {
      backlog[0] += freed[slot - spare];
      double[] ahead = Masses.convolve(backlog, work.own);
      for (int slots = ahead.length - 1; slots > 0; slots--) {
        count(responseTime(slots, budget, slot), ahead[slots]);
      }
      backlog = Masses.serve(Masses.convolve(backlog, work.arriving));
    }
  }

  private void count(int time, double mass) {
    if (mass > 0) {
      if (time >= law.length) {
        law = Arrays.copyOf(law, time + period);
      }
      law[time] += mass / period;
    }
  }
}
