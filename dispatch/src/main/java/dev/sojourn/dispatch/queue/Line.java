package dev.sojourn.dispatch.queue;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Entries by rising time, linked through themselves so that any one can leave in O(1). */
public final class Line<T extends Line.Entry<T>> {

  /** What can stand in one line at a time. */
  public abstract static class Entry<T extends Entry<T>> {
    @Nullable Line<T> line;
    @Nullable T older;
    @Nullable T newer;

    /** The time that places it. It must not change while the entry is in a line. */
    protected abstract double since();
  }

  private @Nullable T oldest;
  private @Nullable T newest;
  private int size;

  /** O(1) but for an entry that returns to the line, which walks back to its place. */
  public void add(T entry) {
    T before = oldest != null && oldest.since() > entry.since() ? null : newest;
    while (before != null && before.since() > entry.since()) {
      before = before.older;
    }
    T after = before == null ? oldest : before.newer;
    link(before, entry);
    link(entry, after);
    entry.line = this;
    size++;
  }

  /** Does nothing if the entry is not in this line. */
  public void remove(T entry) {
    if (equals(entry.line)) {
      link(entry.older, entry.newer);
      entry.line = null;
      entry.older = null;
      entry.newer = null;
      size--;
    }
  }

  private void link(@Nullable T first, @Nullable T second) {
    if (first == null) {
      oldest = second;
    } else {
      first.newer = second;
    }
    if (second == null) {
      newest = first;
    } else {
      second.older = first;
    }
  }

  public @Nullable T oldest() {
    return oldest;
  }

  /** Oldest first. The action must leave the line as it is. */
  public void forEach(Consumer<T> action) {
    for (T entry = oldest; entry != null; entry = entry.newer) {
      action.accept(entry);
    }
  }

  public int size() {
    return size;
  }
}
