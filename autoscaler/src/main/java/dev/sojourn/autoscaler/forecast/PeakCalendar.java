package dev.sojourn.autoscaler.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The peaks that may recur. It tests each when it is due, and keeps the most promising. */
final class PeakCalendar {
  private static final Comparator<Peak> WEAKEST_FIRST =
      Comparator.comparingDouble(Peak::evidence).thenComparingDouble(Peak::size);

  private final List<Peak> peaks;

  PeakCalendar(List<Peak> known) {
    peaks = new ArrayList<>(known);
  }

  List<Peak> peaks() {
    return List.copyOf(peaks);
  }

  /** Counts a rise for the peaks that it fulfils, and else as the first sight of new ones. */
  void add(Rise rise) {
    List<Peak> before = List.copyOf(peaks);
    boolean explained = false;
    for (Period period : Period.values()) {
      Peak match =
          before.stream()
              .filter(peak -> peak.period() == period && peak.fulfilledBy(rise))
              .min(Comparator.comparingDouble(peak -> Math.abs(peak.due() - rise.time())))
              .orElse(null);
      if (match != null) {
        peaks.remove(match);
        // What comes each hour also comes each day, which need not be learned as well.
        if (match.trusted() || !explained) {
          keep(match.cameAs(rise, chance(match, before)));
        }
        explained |= match.trusted();
      } else if (!explained) {
        keep(Peak.firstSeen(period, rise));
      }
    }
  }

  /**
   * How often rises come that could pass for a peak. Each rise of the last period has left an entry
   * of that period. Those of a shorter one tell of a busy time of day, and of more than the limit.
   */
  private static double chance(Peak peak, List<Peak> all) {
    double most = 0;
    for (Period period : Period.values()) {
      if (period.seconds <= peak.period().seconds) {
        long rivals =
            all.stream()
                .filter(other -> other.period() == period && other.couldPassFor(peak))
                .filter(other -> period == peak.period() || !other.trusted())
                .count();
        most = Math.max(most, (double) rivals / period.seconds);
      }
    }
    return most;
  }

  private void keep(Peak peak) {
    if (peak.evidence() < 0) {
      // It came too far from its time to say anything, so it starts again.
      peak = new Peak(peak.period(), peak.due(), 0, peak.excess(), peak.seconds(), 0, 0, 0);
    }
    peaks.add(peak);
    Period period = peak.period();
    List<Peak> rivals = peaks.stream().filter(other -> other.period() == period).toList();
    if (rivals.size() > period.limit) {
      peaks.remove(rivals.stream().min(WEAKEST_FIRST).orElseThrow());
    }
  }

  /**
   * Counts against each peak that can no longer come.
   *
   * @param settled the time up to which all rises have been added
   * @return whether a trusted one stayed away
   */
  boolean expire(double settled) {
    boolean disappointed = false;
    for (int i = peaks.size() - 1; i >= 0; i--) {
      Peak peak = peaks.get(i);
      if (peak.due() + peak.period().tolerance < settled) {
        disappointed |= peak.trusted();
        Peak next = peak.stayedAway();
        if (next.evidence() < 0) {
          peaks.remove(i);
        } else {
          peaks.set(i, next);
        }
      }
    }
    return disappointed;
  }

  /** Moves each peak to its next time. Nobody watched at those in between, so none counts. */
  void resumeAt(double time) {
    peaks.replaceAll(peak -> peak.dueFrom(time));
  }

  void rescale(double factor) {
    peaks.replaceAll(peak -> peak.rescaled(factor));
  }

  /** The highest trusted peak that may begin between two times. */
  @Nullable Peak trustedBetween(double from, double to) {
    Peak highest = null;
    for (Peak peak : peaks) {
      if (peak.trusted()
          && peak.due() + peak.jitter() >= from
          && peak.due() - peak.jitter() <= to
          && (highest == null || peak.excess() > highest.excess())) {
        highest = peak;
      }
    }
    return highest;
  }
}
