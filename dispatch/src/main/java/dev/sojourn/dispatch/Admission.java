package dev.sojourn.dispatch;

import dev.sojourn.reports.Refusal;
import org.jspecify.annotations.Nullable;

/** Decides which arriving requests are let in, and notices those that need a new pod. */
final class Admission {
  final RateLimiter rateLimiter = new RateLimiter();
  private final Ledger<?, ?> ledger;
  boolean closed;
  boolean reportDue;

  Admission(Ledger<?, ?> ledger) {
    this.ledger = ledger;
  }

  /** Counts the request as load, or says why it is none. */
  @Nullable Refusal enter(double now) {
    if (closed) {
      return Refusal.CLOSED;
    }
    if (!rateLimiter.tryPass(now)) {
      return Refusal.RATE_LIMITED;
    }
    ledger.countArrival(now);
    return null;
  }

  /** Takes queue space for a request that is not sent at once, or says why it may not wait. */
  @Nullable Refusal hold(Ticket<?, ?> ticket, DispatchSettings settings) {
    boolean needsOwnPod = settings.perRequest() && ledger.pods.free(ticket.zone) == null;
    long slots = (long) settings.perRequestMaxPods() * settings.slotsPerPod();
    if (needsOwnPod && ledger.occupancy.inFlight() + ledger.waiting.size() >= slots) {
      return Refusal.AT_MAXIMUM;
    }
    if (needsOwnPod || ledger.pods.serving() == 0) {
      ticket.cold = true;
      ledger.arrivals.addCold();
      reportDue |= needsOwnPod || ledger.space.requests() == 0;
    }
    return ledger.space.tryTake(ticket.bytes, settings);
  }
}
