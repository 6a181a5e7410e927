package dev.sojourn.reports;

import java.util.ArrayList;
import java.util.List;

/**
 * Requests that came in an interval, refused ones included, except those over a rate limit.
 *
 * @param cold those that found no pod, or when scaling per request no idle one
 * @param slots the count in each {@link #SLOT} from the interval's start, for at most ten seconds;
 *     empty slots at the end are left out
 */
public record Arrivals(long count, long cold, List<Integer> slots) {
  public static final Arrivals NONE = new Arrivals(0, 0, List.of());

  /** Seconds. */
  public static final double SLOT = 0.1;

  public static final int MAX_SLOTS = 100;

  public Arrivals {
    slots = List.copyOf(slots);
  }

  /**
   * Variance over mean of the slots' counts: 1 on average for Poisson arrivals, more for bursts,
   * less for a steady beat. NaN with no arrivals or fewer than two slots.
   */
  public double dispersion(double interval) {
    long length = Math.max(slots.size(), Math.min(MAX_SLOTS, Math.round(interval / SLOT)));
    double sum = 0;
    double squares = 0;
    for (int slot : slots) {
      sum += slot;
      squares += (double) slot * slot;
    }
    return (squares * length / sum - sum) / (length - 1);
  }

  Arrivals merge(Arrivals other) {
    List<Integer> merged = new ArrayList<>();
    for (int i = 0; i < Math.max(slots.size(), other.slots.size()); i++) {
      merged.add(slot(i) + other.slot(i));
    }
    return new Arrivals(count + other.count, cold + other.cold, merged);
  }

  /** Adds those of the next interval, which began {@code interval} seconds after this one. */
  Arrivals followedBy(Arrivals next, double interval) {
    List<Integer> joined = new ArrayList<>(slots);
    while (joined.size() < Math.min(MAX_SLOTS, Math.round(interval / SLOT))) {
      joined.add(0);
    }
    joined.addAll(next.slots);
    return new Arrivals(count + next.count, cold + next.cold, joined);
  }

  private int slot(int index) {
    return index < slots.size() ? slots.get(index) : 0;
  }
}
