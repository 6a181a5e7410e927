package dev.sojourn.autoscaler.policy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/** When the pods that are not serving yet were ordered, and so when they will be. */
final class StartingPods {
  private record Group(double orderedAt, int pods) {}

  /** Oldest first. */
  private final Deque<Group> groups = new ArrayDeque<>();

  private int starting;
  private int ordered;

  /** The oldest pods become ready first, and a lower order removes the newest. */
  void update(int orderedNow, int serving, double now) {
    for (int fewer = Math.min(starting, ordered - orderedNow); fewer > 0; ) {
      fewer -= take(groups.removeLast(), fewer, groups::addLast);
    }
    int expected = Math.max(0, orderedNow - serving);
    int added = Math.max(expected - starting, orderedNow - ordered);
    if (added > 0) {
      groups.add(new Group(now, added));
      starting += added;
    }
    while (starting > expected) {
      take(groups.removeFirst(), starting - expected, groups::addFirst);
    }
    ordered = orderedNow;
  }

  private int take(Group group, int most, Consumer<Group> putBack) {
    int taken = Math.min(most, group.pods());
    if (taken < group.pods()) {
      putBack.accept(new Group(group.orderedAt(), group.pods() - taken));
    }
    starting -= taken;
    return taken;
  }

  /** How many of them will serve, on average, until a pod that is ordered now has started. */
  double meanOverOneStart(double podStart, double now) {
    double pods = 0;
    for (Group group : groups) {
      pods += group.pods() * Math.min(1, (now - group.orderedAt()) / podStart);
    }
    return pods;
  }
}
