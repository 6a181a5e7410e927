package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.gateway.http.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets all threads of a gateway share one function's dispatcher, and so one queue.
 *
 * <p>The lock is held only to decide, which takes a small part of a request's time. What was
 * decided, such as writing to a socket, is done once the lock is free, on the thread that owns the
 * request. So a decision can be out of date when it is carried out: the caller may have left.
 *
 * <p>The alternative is a dispatcher for each thread, as in Envoy and nginx. It needs no lock, but
 * each thread would have only a part of each pod's slots, and see only a part of its load.
 */
final class QueueLock {
  private record Task(Transport owner, Runnable work) {}

  private final Transport clock;
  private final Runnable before;
  private final Runnable after;
  private @Nullable List<Task> decided;
  private int depth;
  private double now;

  /** The two tasks run around every change, with the lock held. */
  QueueLock(Transport clock, Runnable before, Runnable after) {
    this.clock = clock;
    this.before = before;
    this.after = after;
    this.now = clock.now();
  }

  void change(Runnable change) {
    change(clock.now(), change);
  }

  /** For a caller who has just read the clock. Changes may nest. */
  void change(double time, Runnable change) {
    List<Task> due = null;
    try {
      synchronized (this) {
        // Another thread may have read the clock later and got here first.
        now = Math.max(now, time);
        depth++;
        try {
          before.run();
          change.run();
          after.run();
        } finally {
          if (--depth == 0) {
            due = decided;
            decided = null;
          }
        }
      }
    } finally {
      for (int i = 0; due != null && i < due.size(); i++) {
        due.get(i).owner.run(due.get(i).work);
      }
    }
  }

  /** A change with a result. */
  <T> T compute(Supplier<T> change) {
    var result = new AtomicReference<T>();
    change(() -> result.setPlain(change.get()));
    return requireNonNull(result.getPlain());
  }

  /** For a question that decides nothing. */
  synchronized <T> T read(Supplier<T> question) {
    return question.get();
  }

  /** The time of the change under way. It never runs backwards. */
  double now() {
    return now;
  }

  /** Within a change, leaves work for the given thread to do once the lock is free. */
  void afterwards(Transport owner, Runnable work) {
    if (decided == null) {
      decided = new ArrayList<>(2);
    }
    decided.add(new Task(owner, work));
  }
}
