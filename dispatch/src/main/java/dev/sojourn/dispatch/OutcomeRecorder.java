package dev.sojourn.dispatch;

import java.util.EnumMap;
import java.util.Map;

/** Fills {@link Outcomes}. */
final class OutcomeRecorder {
  private final HistogramRecorder latency = new HistogramRecorder();
  private final Map<Refusal, Long> refused = new EnumMap<>(Refusal.class);
  private double sloLatency;
  private long samples;
  private long misses;
  private long coldMisses;
  private long abandoned;
  private long failed;

  void configure(DispatchSettings settings) {
    sloLatency = settings.sloLatency();
  }

  void answered(Ticket<?, ?> ticket, double now) {
    latency.add(now - ticket.arrivedAt);
    if (!missIfLate(ticket, now)) {
      samples++;
    }
  }

  void abandoned(Ticket<?, ?> ticket, double now) {
    abandoned++;
    missIfLate(ticket, now);
  }

  void failed(Ticket<?, ?> ticket, double now) {
    failed++;
    missIfLate(ticket, now);
  }

  void refused(Ticket<?, ?> ticket, Refusal cause) {
    refused.merge(cause, 1L, Long::sum);
    if (cause != Refusal.RATE_LIMITED) {
      miss(ticket);
    }
  }

  private boolean missIfLate(Ticket<?, ?> ticket, double now) {
    boolean late = now - ticket.arrivedAt > sloLatency;
    if (late) {
      miss(ticket);
    }
    return late;
  }

  private void miss(Ticket<?, ?> ticket) {
    samples++;
    misses++;
    if (ticket.cold) {
      coldMisses++;
    }
  }

  Outcomes drain() {
    Outcomes outcomes =
        new Outcomes(
            latency.drain(),
            samples,
            misses,
            coldMisses,
            abandoned,
            failed,
            refused.isEmpty() ? Map.of() : refused);
    refused.clear();
    samples = 0;
    misses = 0;
    coldMisses = 0;
    abandoned = 0;
    failed = 0;
    return outcomes;
  }
}
