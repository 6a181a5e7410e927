package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.forecast.FluidQueue.Passage;
import dev.sojourn.autoscaler.learn.Conditions;
import dev.sojourn.autoscaler.learn.Demand;
import dev.sojourn.reports.Arrivals;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One report's real arrivals, bursts and all, to be played against any number of pods. */
final class Interval {
  /** Bursts shorter than this share of the latency goal are smoothed over. */
  private static final double RESOLUTION = 0.25;

  /** Callers give up, so a backlog is bounded: by this many pod starts of work. */
  private static final double LONGEST_BACKLOG = 6;

  /** Seconds. A backlog is never to be cleared faster than orders can follow it. */
  private static final double LEAST_DRAIN_TIME = 2;

  /** Backlogs within this many requests for each pod count as the same. */
  private static final double ALIKE = 0.1;

  private final FluidQueue queue;
  private final double[] slots;
  private final double seconds;
  private final double capacity;
  private final double drainTime;
  private final double mostBacklog;
  private final double recentLoad;

  /** By pod count. Most candidates have the same pods and backlog as some other. */
  private final @Nullable Passage[] played = new Passage[128];

  Interval(Demand demand, Conditions conditions, FluidQueue queue, double recentRate) {
    this.queue = queue;
    slots = slots(demand, RESOLUTION * conditions.latencyGoal());
    Arrays.setAll(slots, slot -> slots[slot] / conditions.batchSize());
    seconds = demand.interval();
    capacity = conditions.batchCapacity();
    drainTime = Math.max(LEAST_DRAIN_TIME, conditions.podStart());
    mostBacklog = capacity * (conditions.latencyGoal() + LONGEST_BACKLOG * drainTime);
    recentLoad = recentRate / conditions.capacity();
  }

  double arrivals() {
    return Arrays.stream(slots).sum();
  }

  double seconds() {
    return seconds;
  }

  /** The share of the pods that were starting at the interval's start that are ready at its end. */
  double startedShare() {
    return Math.min(1, seconds / drainTime);
  }

  Passage play(int pods, double backlog) {
    Passage known = pods < played.length ? played[pods] : null;
    if (known != null && Math.abs(known.startBacklog() - backlog) < ALIKE * pods) {
      return known;
    }
    double slotCapacity = capacity * seconds / slots.length;
    Passage passage = queue.serve(slots, slotCapacity, pods, Math.min(backlog, mostBacklog * pods));
    if (pods < played.length) {
      played[pods] = passage;
    }
    return passage;
  }

  /**
   * The pods that carry the present load and, within one pod start, clear the backlog that they
   * will find. None while the backlog makes no request late.
   */
  double podsToCatchUp(double backlog, double ready) {
    return toClear(queue.excess(backlog, ready), ready);
  }

  private double toClear(double excess, double ready) {
    return excess <= 0
        ? 0
        : recentLoad + Math.max(0, excess / (capacity * drainTime) + recentLoad - ready);
  }

  /** The same for real pods. New ones can take only what waits, and what is yet to come. */
  double podsToCatchUp(double inFlight, double waiting, int ready, double starting) {
    double movable = Math.floor(waiting + recentLoad * capacity * drainTime);
    double excess = queue.excess(queue.backlogOf(inFlight + waiting, ready), ready);
    double pods = toClear(excess, ready + starting);
    return Math.min(pods, ready + movable);
  }

  private static double[] slots(Demand demand, double slotSeconds) {
    List<Integer> counts = demand.arrivals().slots();
    int reported = (int) Math.max(1, Math.round(Math.min(10, demand.interval()) / Arrivals.SLOT));
    int together = (int) Math.max(1, Math.min(reported, slotSeconds / Arrivals.SLOT));
    while (reported % together != 0) {
      together--;
    }
    double[] slots = new double[reported / together];
    double unplaced = demand.requests();
    for (int i = 0; i < Math.min(reported, counts.size()); i++) {
      slots[i / together] += demand.weight() * counts.get(i);
      unplaced -= demand.weight() * counts.get(i);
    }
    for (int i = 0; i < slots.length; i++) {
      slots[i] += unplaced / slots.length;
    }
    return slots;
  }
}
