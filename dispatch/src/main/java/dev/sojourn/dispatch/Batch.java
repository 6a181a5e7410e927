package dev.sojourn.dispatch;

import java.util.ArrayDeque;
import java.util.Deque;

/** The requests that one ticket carries. */
final class Batch<R, P> {
  final Object key;

  /** Oldest first. Requests that have ended are not among them. */
  final Deque<Ticket<R, P>> members = new ArrayDeque<>();

  /** Tells batches with the same due time apart. */
  final long serial;

  /** When it stops waiting for company and asks for a pod. */
  double dueAt;

  Batch(Object key, long serial) {
    this.key = key;
    this.serial = serial;
  }
}
