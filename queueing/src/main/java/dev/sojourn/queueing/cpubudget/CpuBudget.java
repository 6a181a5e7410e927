package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Bisection;
import dev.sojourn.queueing.internal.Require;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;

/**
 * One thread that serves Poisson arrivals in order, and may use only part of the CPU in each period
 * (after Li, Lu and Gill, extended from a fixed CPU time to any law). Limits are in cores; one
 * thread cannot use more than one, so a higher limit counts as 1.
 *
 * @param rate requests a second at this one container
 * @param cpuTime the CPU seconds that a request needs
 * @param period seconds; 0.1 on a default kubelet
 * @param slot 0 to have the time step chosen and arrivals exactly Poisson; or the paper's slot in
 *     seconds, with at most one arrival in each, which is optimistic
 */
public record CpuBudget(
    double rate, Distribution cpuTime, double period, Server server, double slot) {
  private static final int MILLICORES = 1000;

  public CpuBudget {
    Require.positive("the rate", rate);
    Require.positive("the period", period);
    Require.nonNegative("the slot", slot);
  }

  /** A container under a CPU limit. */
  public CpuBudget(double rate, Distribution cpuTime, double period) {
    this(rate, cpuTime, period, Server.DEFERRABLE, 0);
  }

  /** The cores that the requests use on average. */
  public double load() {
    return rate * cpuTime.mean();
  }

  /** Whether the limit exceeds the load by the 0.1% that {@link #responseTime} needs. */
  public boolean isStable(double limit) {
    return load() < 0.999 * Grid.usableLimit(this, Require.positive("the limit", limit));
  }

  /** The law of the response time in seconds, at a limit that {@link #isStable}. */
  public Distribution responseTime(double limit) {
    Require.that(
        isStable(limit),
        "unstable: the requests need "
            + Math.round(load() * MILLICORES)
            + "m of CPU, and one thread gets "
            + Math.round(Grid.usableLimit(this, limit) * MILLICORES)
            + "m");
    return responseTime(Grid.of(this, limit, 1));
  }

  /** The least limit that meets every goal, or empty when a whole core does not. */
  public OptionalInt leastMillicores(List<LatencyGoal> goals) {
    IntPredicate enough = millicores -> meets(millicores, goals, 1);
    if (!enough.test(MILLICORES)) {
      return OptionalInt.empty();
    }
    // A grid of half the detail is ten times as quick, and lands within a few millicores.
    int least = (int) (load() * MILLICORES) + 1;
    int guess =
        Bisection.leastInteger(least, MILLICORES, millicores -> meets(millicores, goals, 2));
    return OptionalInt.of(Bisection.leastIntegerNear(guess, least, MILLICORES, enough));
  }

  private boolean meets(int millicores, List<LatencyGoal> goals, int coarseness) {
    double limit = (double) millicores / MILLICORES;
    if (!isStable(limit)) {
      return false;
    }
    Distribution responseTime = responseTime(Grid.of(this, limit, coarseness));
    return goals.stream().allMatch(goal -> goal.isMetBy(responseTime));
  }

  private Distribution responseTime(Grid grid) {
    SlotLaw law = solve(grid);
    return slot > 0 || grid.period() == 1
        ? law.inSeconds()
        : law.refined(solve(grid.unthrottled()), solve(Grid.of(this, 1, 1)));
  }

  private SlotLaw solve(Grid grid) {
    var slots = new SlottedServer(grid.budget(), grid.period(), SlotWork.of(this, grid));
    return new SlotLaw(
        server == Server.DEFERRABLE ? slots.deferrable() : slots.periodic(), grid.slot());
  }
}
