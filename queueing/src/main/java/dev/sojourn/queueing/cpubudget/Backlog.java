package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.internal.StateReduction;
import java.util.Arrays;

/**
 * The stationary law of the backlog at the start of a period, which is the same for both servers.
 *
 * <p>The paper iterates periods on a truncated backlog, which is slow near saturation and
 * optimistic. From a backlog of one budget up, though, a period adds its arrivals and takes one
 * budget: a random walk, whose ladder heights (Grassmann and Jain, 1989) fold all those states into
 * the ones below the budget. That small chain is solved directly, and the rest follows from it.
 */
final class Backlog {
  private static final double LOST_MASS = 1e-8;
  private static final int MAX_ROUNDS = 1000;

  private final int budget;
  private final int period;
  private final PeriodArrivals arrivals;

  /** Where the walk first lands below its start, by distance. */
  private final double[] fall;

  /** The expected visits to each height above a state, before any in between. */
  private final double[] rise;

  /** The chance that the walk next returns below a state, rather than to it. */
  private double escape;

  private Backlog(int budget, int period, PeriodArrivals arrivals) {
    this.budget = budget;
    this.period = period;
    this.arrivals = arrivals;
    fall = new double[budget + 1];
    rise = new double[Math.max(1, arrivals.in(period).length - budget)];
  }

  static double[] atPeriodStart(int budget, int period, PeriodArrivals arrivals) {
    return new Backlog(budget, period, arrivals).solve();
  }

  private double[] solve() {
    findLadderHeights();
    double[][] rows = nextFromSmallBacklogs();
    double[][] small = new double[budget][];
    for (int start = 0; start < budget; start++) {
      double[] row = rows[start];
      for (int backlog = row.length - 1; backlog >= budget; backlog--) {
        for (int distance = 1; row[backlog] > 0 && distance <= budget; distance++) {
          row[backlog - distance] += row[backlog] * fall[distance];
        }
      }
      small[start] = Arrays.copyOf(row, budget);
    }
    double[] below = StateReduction.stationary(small);
    double[] law = new double[rows[0].length];
    for (int start = 0; start < budget; start++) {
      Masses.add(law, 0, below[start], rows[start]);
    }
    System.arraycopy(below, 0, law, 0, budget);
    return withTail(law);
  }

  private void findLadderHeights() {
    double[] work = arrivals.in(period);
    double change = 1;
    for (int round = 0; change > 1e-11 && round < MAX_ROUNDS; round++) {
      double[] next = new double[budget + 1];
      for (int distance = 1; distance <= budget; distance++) {
        next[distance] = Masses.at(work, budget - distance);
        for (int up = 1; up < rise.length && distance + up <= budget; up++) {
          next[distance] += rise[up] * fall[distance + up];
        }
      }
      escape = Arrays.stream(next).sum();
      change = 0;
      for (int distance = 1; distance <= budget; distance++) {
        change += Math.abs(next[distance] / escape - fall[distance]);
        fall[distance] = next[distance] / escape;
      }
      for (int height = rise.length - 1; height > 0; height--) {
        double visits = Masses.at(work, budget + height);
        for (int down = 1; down <= budget && height + down < rise.length; down++) {
          visits += rise[height + down] * fall[down];
        }
        rise[height] = visits;
      }
    }
  }

  /**
   * The walk, corrected for budget that is lost: each idle slot beyond the period's spare ones
   * leaves one more slot of work at the end.
   */
  private double[][] nextFromSmallBacklogs() {
    double[][] rows = new double[budget][arrivals.in(period).length + budget];
    double[] losing = new double[budget];
    for (int start = budget - 1; start >= 0; start--) {
      double[] row = rows[start];
      for (int left = 0; left < budget - start; left++) {
        losing[left] += arrivals.firstLead(start + period - budget + 1, period - left);
        Masses.add(row, -left, losing[left], arrivals.in(left));
      }
      for (int backlog = 0; backlog < row.length; backlog++) {
        double walk = Masses.at(arrivals.in(period), backlog + budget - start);
        row[backlog] = Math.max(0, walk + row[backlog] - Masses.at(row, backlog + 1));
      }
    }
    return rows;
  }

  /** On entry, the masses from the budget up are only what flows in from below it. */
  private double[] withTail(double[] inflow) {
    double tail = Arrays.stream(inflow).skip(budget).sum() / (escape - Arrays.stream(rise).sum());
    double[] law = inflow;
    double missing = tail;
    int backlog = budget;
    int negligibleRun = 0;
    for (; missing > LOST_MASS * (1 + tail) && negligibleRun <= inflow.length; backlog++) {
      if (backlog + rise.length > law.length) {
        law = Arrays.copyOf(law, 2 * (backlog + rise.length));
      }
      double mass = law[backlog] / escape;
      law[backlog] = mass;
      Masses.add(law, backlog, mass, rise);
      missing -= mass;
      negligibleRun = mass < 1e-16 ? negligibleRun + 1 : 0;
    }
    return Arrays.stream(law, 0, backlog).map(mass -> mass / (1 + tail)).toArray();
  }
}
