package dev.sojourn.dispatch;

import dev.sojourn.dispatch.limits.RateLimiter;
import dev.sojourn.reports.Refusal;
import org.jspecify.annotations.Nullable;

/** Decides which arriving requests are let in, and notices those that need a new pod. */
final class Admission {
  final RateLimiter rateLimiter = new RateLimiter();
  private final Lifecycle<?, ?> tickets;
  boolean closed;
  boolean reportDue;

  Admission(Lifecycle<?, ?> tickets) {
    this.tickets = tickets;
  }

  /** Counts the request as load, or says why it is none. */
  @Nullable Refusal enter(Ticket<?, ?> ticket, double now) {
    if (closed) {
      return Refusal.CLOSED;
    }
    if (!rateLimiter.tryPass(now)) {
      return Refusal.RATE_LIMITED;
    }
    tickets.load.arrived(ticket.requestClass, now);
    return null;
  }

  /** Takes queue space for a request that is not sent at once, or says why it may not wait. */
  @Nullable Refusal hold(Ticket<?, ?> ticket, DispatchSettings settings) {
    boolean needsOwnPod = settings.perRequest() && tickets.pods.free(ticket.zone) == null;
    long slots = (long) settings.perRequestMaxPods() * settings.slotsPerPod();
    if (needsOwnPod && tickets.load.occupancy.inFlight() + tickets.waiting.size() >= slots) {
      return Refusal.AT_MAXIMUM;
    }
    if (needsOwnPod || tickets.pods.serving() == 0) {
      ticket.cold = true;
      tickets.load.arrivedCold();
      reportDue |= needsOwnPod || tickets.space.requests() == 0;
    }
    return tickets.space.tryTake(ticket.bytes, settings.maxWaiting(), settings.maxWaitingBytes());
  }
}
