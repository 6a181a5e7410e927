package dev.sojourn.dispatch;

import dev.sojourn.dispatch.recording.ClassRecorder;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the waiting ticket that gets a free slot, in the order {@link QueueOrder#DEADLINE}.
 *
 * <p>Served oldest first, a backlog makes everyone late for as long as it lasts. Here the tickets
 * that can still be on time go first, the earliest latest start ahead, and so only the excess is
 * late. Late tickets get the slots that are left, oldest first. There are two exceptions.
 *
 * <p>A late ticket goes ahead when the backlog might not clear before its timeout. That saves it
 * from failing and may make one other late, and in a lasting overload it would make all late. So it
 * is rationed, except while the backlog of a cold start clears, which is no sign of overload.
 *
 * <p>A late ticket leaves the last free slot alone if those who arrive during its work could not
 * wait for another slot. It never does so while nothing else is being worked on, or near its
 * timeout.
 */
final class Triage<R, P> {
  /** Late tickets that may go ahead for each timely one sent, and how many can be saved up. */
  private static final double RESCUE_SHARE = 0.02;

  private static final double MOST_RESCUES = 10;

  /** The backlog is given this many times as long to clear as it should take. */
  private static final double CAUTION = 2;

  /** The newcomers that a late ticket may be expected to make late. */
  private static final double TOLERATED_HARM = 0.1;

  private final Lifecycle<R, P> tickets;
  private double rescues;

  /** Whether late tickets have been waiting ever since a cold start. */
  private boolean coldBacklog;

  Triage(Lifecycle<R, P> tickets) {
    this.tickets = tickets;
  }

  /** The ticket to send now, if any. The caller must send it. */
  @Nullable Ticket<R, P> next(Predicate<String> hasFreePod, double timeout, double now) {
    tickets.waiting.sortOutLate(now);
    Ticket<R, P> timely = tickets.waiting.mostUrgentFrom(hasFreePod);
    Ticket<R, P> late = tickets.waiting.oldestLateFrom(hasFreePod);
    coldBacklog = tickets.waiting.lateSize() > 0 && (coldBacklog || (late != null && late.cold));
    if (late != null) {
      boolean atRisk = late.since() + timeout - now < CAUTION * timeToClear(late);
      if (timely == null) {
        return atRisk || !wouldHarmNewcomers(late) ? late : null;
      }
      if (atRisk && (coldBacklog || !late.requestClass.usual().isKnown())) {
        return late;
      }
      if (atRisk && rescues >= 1) {
        rescues--;
        return late;
      }
    }
    if (timely != null) {
      rescues = Math.min(MOST_RESCUES, rescues + RESCUE_SHARE);
    }
    return timely;
  }

  /** The ticket is refused for its timeout. One that had a pod to wait for shows an overload. */
  void timedOut(Ticket<R, P> ticket) {
    coldBacklog &= ticket.cold;
  }

  /**
   * Seconds until all late tickets are answered, if they had the slots now in use; infinite if not
   * known.
   */
  private double timeToClear(Ticket<R, P> late) {
    double rounds = (double) tickets.waiting.lateSize() / (tickets.load.occupancy.working() + 1);
    return (rounds + 1) * late.requestClass.usual().atMost();
  }

  /**
   * A newcomer is late if it comes while the ticket has more work left than the newcomer has slack,
   * and the same holds for every other slot. Each of those is taken to be at a random point of work
   * like the ticket's.
   */
  private boolean wouldHarmNewcomers(Ticket<R, P> late) {
    int others = tickets.load.occupancy.working();
    double seconds = late.requestClass.usual().seconds();
    if (others == 0 || tickets.pods.freeSlots() > 1) {
      return false;
    }
    double harmed = 0;
    for (ClassRecorder kind : tickets.load.classes()) {
      double slack = kind.slack();
      if (slack > 0 && slack < seconds) {
        double allBusy = Math.pow(1 - slack / seconds, others);
        harmed += kind.arrivalRate() * (seconds - slack) * allBusy / (others + 1);
      }
    }
    return harmed > TOLERATED_HARM * late.count();
  }
}
