package dev.sojourn.gateway.routing;

import static java.util.Objects.requireNonNull;

import dev.sojourn.dispatch.Ticket;
import java.util.HashMap;
import java.util.Map;

/**
 * The slots of requests whose callers have been told of the timeout while their pods work on. If
 * these were given out again, an overload would send each pod the whole queue.
 */
final class OverdueSlots {
  private final PodRoster pods;
  private final Map<Ticket<Call, RoutedPod>, RoutedPod> held = new HashMap<>();

  OverdueSlots(PodRoster pods) {
    this.pods = pods;
  }

  void hold(Ticket<Call, RoutedPod> ticket) {
    RoutedPod pod = requireNonNull(ticket.pod()).target();
    if (held.put(ticket, pod) == null) {
      pod.overdue++;
      pods.recount(pod);
    }
  }

  /** Does nothing for a ticket that is not overdue. */
  void release(Ticket<Call, RoutedPod> ticket) {
    RoutedPod pod = held.isEmpty() ? null : held.remove(ticket);
    if (pod != null) {
      pod.overdue--;
      pods.recount(pod);
    }
  }
}
