package dev.sojourn.dispatch;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The queue, as one line for each zone that requests come from: a request that may not spill into a
 * zone's reserve must not hold up that zone's own.
 */
final class WaitingLines<R, P> {
  private final List<String> zones = new ArrayList<>();
  private final List<TicketLine<R, P>> lines = new ArrayList<>();
  private int size;

  void add(Ticket<R, P> ticket) {
    line(ticket.zone).add(ticket);
    size++;
  }

  void remove(Ticket<R, P> ticket) {
    line(ticket.zone).remove(ticket);
    size--;
  }

  int size() {
    return size;
  }

  boolean anyFrom(String zone) {
    return size > 0 && line(zone).size() > 0;
  }

  @Nullable Ticket<R, P> oldest() {
    return oldestServedBy(null);
  }

  /** The oldest request that the pool has a pod for; with no pool, the oldest. */
  @Nullable Ticket<R, P> oldestServedBy(@Nullable PodPool<P> pool) {
    Ticket<R, P> oldest = null;
    for (int i = 0; i < lines.size(); i++) {
      Ticket<R, P> first = lines.get(i).oldest();
      if (first != null
          && (oldest == null || first.arrivedAt < oldest.arrivedAt)
          && (pool == null || pool.free(first.zone) != null)) {
        oldest = first;
      }
    }
    return oldest;
  }

  private TicketLine<R, P> line(String zone) {
    int index = zones.indexOf(zone);
    if (index < 0) {
      index = zones.size();
      zones.add(zone);
      lines.add(new TicketLine<>());
    }
    return lines.get(index);
  }
}
