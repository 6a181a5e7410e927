package dev.sojourn.dispatch;

import dev.sojourn.reports.HistogramRecorder;
import dev.sojourn.reports.Outcomes;
import dev.sojourn.reports.Refusal;
import java.util.EnumMap;
import java.util.Map;

/** Fills {@link Outcomes}. */
final class OutcomeRecorder {
  enum Ending {
    ANSWERED,
    ABANDONED,
    FAILED
  }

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

  void ended(Ticket<?, ?> ticket, Ending ending, double now) {
    double seconds = now - ticket.arrivedAt;
    switch (ending) {
      case ANSWERED -> latency.add(seconds);
      case ABANDONED -> abandoned++;
      case FAILED -> failed++;
    }
    if (seconds > sloLatency) {
      miss(ticket);
    } else if (ending == Ending.ANSWERED) {
      samples++;
    }
  }

  void refused(Ticket<?, ?> ticket, Refusal cause) {
    refused.merge(cause, 1L, Long::sum);
    if (cause != Refusal.RATE_LIMITED) {
      miss(ticket);
    }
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
