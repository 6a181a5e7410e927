package dev.sojourn.dispatch.pods;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The least loaded pod in constant time, from one ring of pods for each load. Equals take turns.
 */
final class LeastLoaded<P> implements PodChoice<P> {
  private final List<@Nullable Pod<P>> firstByLoad = new ArrayList<>();
  private int size;

  /** No pod has a lower load than this. */
  private int floor;

  @Override
  public void offer(Pod<P> pod) {
    int load = pod.rank;
    while (firstByLoad.size() <= load) {
      firstByLoad.add(null);
    }
    Pod<P> first = firstByLoad.get(load);
    if (first == null) {
      firstByLoad.set(load, pod);
      link(pod, pod);
    } else {
      link(Objects.requireNonNull(first.previous), pod);
      link(pod, first);
    }

    floor = size++ == 0 ? load : Math.min(floor, load);
  }

  @Override
  public void withdraw(Pod<P> pod) {
    Pod<P> next = Objects.requireNonNull(pod.next);
    link(Objects.requireNonNull(pod.previous), next);
    if (firstByLoad.get(pod.rank) == pod) {
      firstByLoad.set(pod.rank, next == pod ? null : next);
    }
    size--;
  }

  @Override
  public @Nullable Pod<P> best() {
    if (size == 0) {
      return null;
    }
    while (firstByLoad.get(floor) == null) {
      floor++;
    }
    return firstByLoad.get(floor);
  }

  private void link(Pod<P> first, Pod<P> second) {
    first.next = second;
    second.previous = first;
  }
}
