package dev.sojourn.dispatch;

import org.jspecify.annotations.Nullable;

/** Tickets in order of arrival, linked through themselves so that any one can leave in O(1). */
final class TicketLine<R, P> {
  private @Nullable Ticket<R, P> oldest;
  private @Nullable Ticket<R, P> newest;
  private int size;

  /** O(1) but for a ticket that returns to the line, which walks back to its place. */
  void add(Ticket<R, P> ticket) {
    Ticket<R, P> before = oldest != null && oldest.arrivedAt > ticket.arrivedAt ? null : newest;
    while (before != null && before.arrivedAt > ticket.arrivedAt) {
      before = before.older;
    }
    Ticket<R, P> after = before == null ? oldest : before.newer;
    link(before, ticket);
    link(ticket, after);
    size++;
  }

  void remove(Ticket<R, P> ticket) {
    link(ticket.older, ticket.newer);
    ticket.older = null;
    ticket.newer = null;
    size--;
  }

  private void link(@Nullable Ticket<R, P> first, @Nullable Ticket<R, P> second) {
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

  @Nullable Ticket<R, P> oldest() {
    return oldest;
  }

  int size() {
    return size;
  }
}
