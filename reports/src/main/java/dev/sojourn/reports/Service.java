package dev.sojourn.reports;

import java.util.List;

/**
 * How fast pods served in an interval. Only served requests are timed, a stream up to its first
 * byte. Pods that are warming up or are outliers are left out.
 *
 * @param levels by rising concurrency, from 1; levels at which nothing happened are left out
 * @param times from sending to the end of the answer. The work itself if requests do not slow each
 *     other
 * @param shares the same with each moment divided by the pod's concurrency. The work itself if
 *     requests share one processor
 * @param callerErrorShares the sum of such shares over the callers' errors
 * @param streamSeconds for how long the requests that ended had held a stream slot. Those that held
 *     one for over two minutes are left out
 */
public record Service(
    List<LevelLoad> levels,
    Histogram times,
    Histogram shares,
    double callerErrorShares,
    double streamSeconds) {

  public static final Service NONE = new Service(List.of(), Histogram.EMPTY, Histogram.EMPTY, 0, 0);

  public Service {
    levels = List.copyOf(levels);
  }

  Service untimed() {
    return new Service(
        List.of(), Histogram.EMPTY, Histogram.EMPTY, callerErrorShares, streamSeconds);
  }

  public Service merge(Service other) {
    return new Service(
        Merging.byKey(levels, other.levels, LevelLoad::concurrency, LevelLoad::merge),
        times.merge(other.times),
        shares.merge(other.shares),
        callerErrorShares + other.callerErrorShares,
        streamSeconds + other.streamSeconds);
  }
}
