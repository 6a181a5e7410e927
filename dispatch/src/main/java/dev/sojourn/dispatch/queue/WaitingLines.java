package dev.sojourn.dispatch.queue;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The queue, as one line for each zone that requests come from: a request that may not spill into a
 * zone's reserve must not hold up that zone's own.
 */
public final class WaitingLines<T extends Line.Entry<T>> {
  private final List<String> zones = new ArrayList<>();
  private final List<Line<T>> lines = new ArrayList<>();
  private int size;

  public void add(T entry, String zone) {
    line(zone).add(entry);
    size++;
  }

  public void remove(T entry) {
    requireNonNull(entry.line).remove(entry);
    size--;
  }

  public int size() {
    return size;
  }

  public boolean anyFrom(String zone) {
    return size > 0 && line(zone).size() > 0;
  }

  public @Nullable T oldest() {
    return oldestFrom(zone -> true);
  }

  /** The oldest entry of the zones that pass the test. */
  public @Nullable T oldestFrom(Predicate<String> zoneTest) {
    T oldest = null;
    for (int i = 0; i < lines.size(); i++) {
      T first = lines.get(i).oldest();
      if (first != null
          && (oldest == null || first.since() < oldest.since())
          && zoneTest.test(zones.get(i))) {
        oldest = first;
      }
    }
    return oldest;
  }

  public void forEach(Consumer<T> action) {
    lines.forEach(line -> line.forEach(action));
  }

  private Line<T> line(String zone) {
    int index = zones.indexOf(zone);
    if (index < 0) {
      index = zones.size();
      zones.add(zone);
      lines.add(new Line<>());
    }
    return lines.get(index);
  }
}
