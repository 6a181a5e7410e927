package dev.sojourn.dispatch.queue;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The queue, as a line of timely entries and one of late entries for each zone and class.
 *
 * <p>Zones are apart because a request that may not spill into a zone's reserve must not hold up
 * that zone's own. Classes are apart because within one the oldest is also the most urgent. So only
 * the heads of the lines are ever compared, however many entries wait.
 */
public final class WaitingLines<T extends Line.Entry<T>> {
  private record Lane<T extends Line.Entry<T>>(
      String zone, int classIndex, Line<T> timely, Line<T> late) {}

  private final List<Lane<T>> lanes = new ArrayList<>();
  private final ToDoubleFunction<T> latestStart;
  private int size;

  /** Takes the way to tell by when an entry must leave the queue to be on time. */
  public WaitingLines(ToDoubleFunction<T> latestStart) {
    this.latestStart = latestStart;
  }

  /** The entry counts as timely until {@link #sortOutLate} finds otherwise. */
  public void add(T entry, String zone, int classIndex) {
    lane(zone, classIndex).timely.add(entry);
    size++;
  }

  public void remove(T entry) {
    requireNonNull(entry.line).remove(entry);
    size--;
  }

  public int size() {
    return size;
  }

  /** Moves the entries whose latest start has passed to the late lines, where they stay. */
  public void sortOutLate(double now) {
    for (Lane<T> lane : lanes) {
      T first = lane.timely.oldest();
      while (first != null && latestStart.applyAsDouble(first) < now) {
        lane.timely.remove(first);
        lane.late.add(first);
        first = lane.timely.oldest();
      }
    }
  }

  public int lateSize() {
    int late = 0;
    for (Lane<T> lane : lanes) {
      late += lane.late.size();
    }
    return late;
  }

  public boolean anyFrom(String zone, boolean lateOnesToo) {
    for (int i = 0; size > 0 && i < lanes.size(); i++) {
      Lane<T> lane = lanes.get(i);
      if (lane.timely.size() + (lateOnesToo ? lane.late.size() : 0) > 0 && lane.zone.equals(zone)) {
        return true;
      }
    }
    return false;
  }

  public @Nullable T oldest() {
    return size == 0 ? null : oldestFrom(zone -> true);
  }

  /** The oldest entry of the zones that pass the test. */
  public @Nullable T oldestFrom(Predicate<String> zoneTest) {
    T timely = first(false, Line.Entry::since, zoneTest);
    T late = oldestLateFrom(zoneTest);
    return late == null || (timely != null && timely.since() < late.since()) ? timely : late;
  }

  public @Nullable T oldestLateFrom(Predicate<String> zoneTest) {
    return first(true, Line.Entry::since, zoneTest);
  }

  /** The timely entry with the earliest latest start. */
  public @Nullable T mostUrgentFrom(Predicate<String> zoneTest) {
    return first(false, latestStart, zoneTest);
  }

  private @Nullable T first(boolean late, ToDoubleFunction<T> time, Predicate<String> zoneTest) {
    T first = null;
    for (Lane<T> lane : lanes) {
      T head = (late ? lane.late : lane.timely).oldest();
      if (head != null
          && (first == null || time.applyAsDouble(head) < time.applyAsDouble(first))
          && zoneTest.test(lane.zone)) {
        first = head;
      }
    }
    return first;
  }

  public void forEach(Consumer<T> action) {
    forEachLate(action);
    lanes.forEach(lane -> lane.timely.forEach(action));
  }

  public void forEachLate(Consumer<T> action) {
    lanes.forEach(lane -> lane.late.forEach(action));
  }

  private Lane<T> lane(String zone, int classIndex) {
    for (Lane<T> lane : lanes) {
      if (lane.classIndex == classIndex && lane.zone.equals(zone)) {
        return lane;
      }
    }
    lanes.add(new Lane<T>(zone, classIndex, new Line<T>(), new Line<T>()));
    return lanes.get(lanes.size() - 1);
  }
}
