package dev.sojourn.autoscaler.forecast;

import dev.sojourn.autoscaler.forecast.RateLevel.Step;
import org.jspecify.annotations.Nullable;

/**
 * Learns the peaks that recur each hour, day or week, and tells when one is near. Times are seconds
 * since 1970, and rates count requests of one class, the unit.
 */
public final class Seasonality {
  /*
   * Pods can follow a slow swell of the load as it comes. What they cannot follow is a rise that is
   * quicker than their start, so only rises are learned, and no curve of the day. That dates a peak
   * to the second, keeps a week in a few lines, and leaves load without rises as it was.
   *
   *   RateLevel      finds the steps in the arrivals
   *   RiseDetector   joins them into rises
   *   PeakCalendar   expects each rise again after an hour, a day and a week, and keeps the score
   *   Peak           turns the score into trust
   */

  /** Seconds for which pods wait for a peak that is later than it has been. */
  private static final double GRACE = 45;

  /** Seconds between two reports beyond which a rise may have gone unseen. */
  private static final double GAP = 30;

  /** A peak counts as foreseen up to this multiple of its usual height. */
  private static final double LEEWAY = 1.5;

  /** Seconds after which a peak that lasts begins to count as ordinary load, over as many again. */
  private static final double LONGEST = 1800;

  /** A peak is over when less than this share of its usual height is left. */
  private static final double OVER = 0.1;

  private final PeakCalendar calendar;
  private RiseDetector detector = new RiseDetector();
  private RecurringPeaks learned;
  private double observedAt = Double.NEGATIVE_INFINITY;
  private @Nullable Visit visit;

  /** A trusted peak that has begun, with the step that began it. */
  private record Visit(Peak peak, Step onset) {}

  /**
   * A load to have pods for.
   *
   * @param base the rate without the peak
   * @param excess what the peak adds to it
   * @param begun whether the peak has come
   */
  public record Expectation(Peak peak, double base, double excess, boolean begun) {}

  public Seasonality(RecurringPeaks known) {
    learned = known;
    calendar = new PeakCalendar(known.peaks());
  }

  /** Takes the arrivals of the interval that ends at {@code time}. Idle intervals count too. */
  public void observe(double arrivals, double interval, double time) {
    if (Math.abs(time - interval - observedAt) > GAP) {
      detector = new RiseDetector();
      calendar.resumeAt(time);
      visit = null;
    }
    observedAt = time;
    Rise rise = detector.observe(arrivals, interval, time);
    if (rise != null) {
      calendar.add(rise);
    }
    boolean disappointed = calendar.expire(time - RiseDetector.OPENING - GAP);
    // An untrusted peak that expires is not worth a write to the store, least of all when idle.
    if (rise != null || disappointed) {
      learned = new RecurringPeaks(learned.unit(), calendar.peaks());
    }
    follow(detector.onset());
  }

  private void follow(@Nullable Step onset) {
    if (onset != null && (visit == null || !visit.onset().equals(onset))) {
      Peak peak = calendar.trustedBetween(onset.time() - GRACE, onset.time() + GRACE);
      if (peak != null) {
        visit = new Visit(peak, onset);
      }
    }
    if (visit != null
        && !visit.onset().equals(onset)
        && foreseen() < OVER * visit.peak().excess()) {
      visit = null;
    }
  }

  /** The part of the present rate that a trusted peak accounts for. */
  public double foreseen() {
    if (visit == null) {
      return 0;
    }
    double left = Math.min(1, 2 - (observedAt - visit.onset().time()) / LONGEST);
    double excess = detector.rate() - visit.onset().from();
    return Math.max(0, left * Math.min(excess, LEEWAY * visit.peak().excess()));
  }

  /** The peak that may begin within {@code lead} seconds, or else the one that has; or null. */
  public @Nullable Expectation expected(double time, double lead) {
    Peak near = calendar.trustedBetween(time - GRACE, time + lead);
    if (visit == null) {
      return near == null ? null : new Expectation(near, detector.rate(), near.excess(), false);
    }
    Peak peak = visit.peak();
    double base = visit.onset().from();
    if (near != null && !near.dueAround(visit.onset().time())) {
      // A peak that is still on may well be over by then.
      double staying = peak.seconds() < RiseDetector.OPENING - GAP ? base : detector.rate();
      if (staying + near.excess() > base + foreseen()) {
        return new Expectation(near, staying, near.excess(), false);
      }
    }
    // The first seconds measure the height poorly, and a ramp has not reached it yet.
    boolean opening = visit.onset().equals(detector.onset());
    return new Expectation(peak, base, opening ? peak.excess() : foreseen(), true);
  }

  /** The class whose requests are counted. */
  public String unit() {
    return learned.unit();
  }

  /** Counts in another class from now on, of which {@code factor} are the work of one so far. */
  public void changeUnit(String requestClass, double factor) {
    calendar.rescale(factor);
    detector.rescale(factor);
    visit = null;
    learned = new RecurringPeaks(requestClass, calendar.peaks());
  }

  /** What is worth storing. It changes only after a rise, or when a trusted peak stays away. */
  public RecurringPeaks learned() {
    return learned;
  }
}
