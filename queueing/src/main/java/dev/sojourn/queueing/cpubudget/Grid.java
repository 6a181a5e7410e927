package dev.sojourn.queueing.cpubudget;

import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.queueing.internal.Require;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How time is cut into slots: {@code budget} of every {@code period} slots may serve, and each
 * serves {@code work} CPU seconds. The three always give the limit exactly.
 */
record Grid(int budget, double work, double slot, int period) {
  /** Requests longer than this quantile count as that long. */
  static final double LONGEST = 1 - 1e-6;

  private static final int MAX_PERIOD = 1000;
  private static final int MAX_REQUEST = 5000;
  private static final int MAX_BACKLOG = 1_000_000;

  // A chosen grid is as fine as these sizes, in slots, allow. They keep a solve near 0.1 s.
  private static final double MEAN_REQUEST = 16;
  private static final double LONGEST_REQUEST = 300;
  private static final double LONGEST_BACKLOG = 3000;
  private static final double BUDGET = 120;
  private static final double PERIOD = 300;

  /** A given slot rounds the limit down to whole slots. */
  static double usableLimit(CpuBudget model, double limit) {
    double oneThread = Math.min(1, limit);
    if (model.slot() == 0) {
      return oneThread;
    }
    int period = slotsInPeriod(model);
    return Math.floor(oneThread * period + 1e-9) / period;
  }

  /** A chosen grid has slots {@code coarseness} times as long as usual. */
  static Grid of(CpuBudget model, double limit, int coarseness) {
    double usable = usableLimit(model, limit);
    return model.slot() == 0 ? chosen(model, usable, coarseness) : given(model, usable);
  }

  /** The same slots, all of which may serve. */
  Grid unthrottled() {
    return new Grid(1, work, slot, 1);
  }

  private static Grid given(CpuBudget model, double limit) {
    double slot = model.slot();
    int period = slotsInPeriod(model);
    Require.that(
        model.rate() * slot < 1, "the slot must be shorter than the time between requests");
    Require.that(
        model.cpuTime().quantile(LONGEST) / slot <= MAX_REQUEST,
        "the slot is too short: the longest request may take at most 5000 slots");
    Require.that(
        longestBacklog(model, limit) / slot / limit <= MAX_BACKLOG,
        "the slot is too short for a load so near the limit: waits would pass 1,000,000 slots");
    return new Grid((int) Math.round(limit * period), slot, slot, period);
  }

  private static Grid chosen(CpuBudget model, double limit, int coarseness) {
    Distribution cpuTime = model.cpuTime();
    double longest = cpuTime.quantile(LONGEST);
    Require.that(
        longest <= MAX_REQUEST / 2.0 * cpuTime.mean(),
        "the CPU times spread too widely: the longest may be at most 2500 times the mean");
    // A long tail coarsens the grid, but only so far that ordinary requests stay resolved.
    double forTail =
        Math.max(
            2 * longest / MAX_REQUEST, Math.min(longest / LONGEST_REQUEST, cpuTime.mean() / 4));
    double work =
        coarseness
            * Math.max(
                cpuTime.mean() / MEAN_REQUEST,
                Math.max(forTail, longestBacklog(model, limit) / LONGEST_BACKLOG));
    double quota = limit * model.period();
    if (limit == 1 || quota < work) {
      // No throttling, or so often in each request that it is a slower CPU.
      return new Grid(1, work, work / limit, 1);
    }
    int least =
        (int) Math.ceil(Math.min(quota / work, Math.min(BUDGET, PERIOD * limit) / coarseness));
    return IntStream.rangeClosed(least, least + least / 2 + 1)
        .mapToObj(budget -> withBudget(budget, limit, model.period()))
        .min(Comparator.comparingDouble(grid -> grid.misfit(cpuTime.mean())))
        .orElseThrow();
  }

  private static Grid withBudget(int budget, double limit, double seconds) {
    int period = (int) Math.round(budget / limit);
    return new Grid(budget, limit * seconds / budget, seconds / period, period);
  }

  /** How far the grid bends the CPU's speed and the mean request. Ties go to the coarser grid. */
  private double misfit(double meanCpuTime) {
    double slots = meanCpuTime / work;
    return Math.abs(work / slot - 1) + Math.abs(slots - Math.rint(slots)) / slots + 1e-9 * budget;
  }

  /** The CPU seconds of backlog that one period in ten million exceeds, by Kingman's formula. */
  private static double longestBacklog(CpuBudget model, double limit) {
    double cv = model.cpuTime().cv();
    return 8 * model.cpuTime().mean() * (1 + cv * cv) / (1 - model.load() / limit);
  }

  private static int slotsInPeriod(CpuBudget model) {
    double slots = model.period() / model.slot();
    Require.that(
        slots > 0.5 && slots < MAX_PERIOD + 0.5 && Math.abs(slots - Math.rint(slots)) < 1e-6,
        "the period must be a whole number of slots, from 1 to " + MAX_PERIOD);
    return (int) Math.round(slots);
  }
}
