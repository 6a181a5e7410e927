package dev.sojourn.dispatch;

import java.util.List;

/**
 * How pods served in an interval, but for the first requests of those that joined others.
 *
 * @param levels by rising concurrency, from 1; levels at which nothing happened are left out
 * @param times from sending to the end of the answer. The work itself if requests do not slow each
 *     other
 * @param shares the same with each moment divided by the pod's concurrency. The work itself if
 *     requests share one processor
 */
public record Service(List<LevelLoad> levels, Histogram times, Histogram shares) {
  public static final Service NONE = new Service(List.of(), Histogram.EMPTY, Histogram.EMPTY);

  public Service {
    levels = List.copyOf(levels);
  }

  Service merge(Service other) {
    return new Service(
        Merging.byKey(levels, other.levels, LevelLoad::concurrency, LevelLoad::merge),
        times.merge(other.times),
        shares.merge(other.shares));
  }
}
