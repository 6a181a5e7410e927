package dev.sojourn.autoscaler.rollout;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.reports.Tally;
import java.util.Map;
import java.util.Optional;

/**
 * The watch on a template that has been promoted, and so has no control beside it. Page's
 * cumulative sum compares it with the previous template's past. An outage raises its alarm as well,
 * so an alarm only brings the previous template back for a {@link Comparison}.
 *
 * @param previous the revision to go back to
 * @param baseline that template's last requests, by class
 * @param served the promoted template's requests, those of its test included
 * @param errorSum the log-likelihood ratio of harm since it was last 0, as is {@code lateSum}
 */
public record Probation(
    String previous, Map<String, Tally> baseline, Tally served, double errorSum, double lateSum) {
  /** Enough to notice 5% more errors beside 2%, which takes about 200. */
  static final int REQUESTS = 1000;

  /** Three errors in a row beside a flawless past, and about one false alarm in 100,000 answers. */
  private static final double ALARM = 7;

  /** A burst makes many requests late together, so it takes seven reports to raise the alarm. */
  private static final double MOST_LATE_AT_ONCE = 1;

  /** Probation does not end while a sum is above this. */
  private static final double UNSETTLED = 2;

  /** A past that was worse than this was an outage, and is no standard. */
  private static final double WORST_BASELINE = 0.5;

  public Probation {
    requireNonNull(previous, "previous");
    requireNonNull(served, "served");
    baseline = Map.copyOf(baseline);
  }

  static Probation of(String previous, Map<String, Tally> baseline, Tally served) {
    return new Probation(previous, baseline, served, 0, 0);
  }

  Probation plus(Map<String, Tally> more, ScalingSettings settings) {
    double errors = errorSum;
    double late = 0;
    for (ClassObjective objective : settings.objectives()) {
      errors += harm(Measure.ERRORS, more, objective.name(), 0);
      late += harm(Measure.LATENESS, more, objective.name(), objective.errorBudget());
    }
    return new Probation(
        previous,
        baseline,
        served.plus(Tally.total(more)),
        Math.max(0, errors),
        Math.max(0, lateSum + Math.min(MOST_LATE_AT_ONCE, late)));
  }

  private double harm(
      Measure measure, Map<String, Tally> more, String requestClass, double allowed) {
    double usual =
        Measure.expectedRatio(measure.of(baseline.getOrDefault(requestClass, Tally.NONE)));
    return measure.evidenceOfHarm(
        measure.of(more.getOrDefault(requestClass, Tally.NONE)),
        Math.min(WORST_BASELINE, Math.max(allowed, usual)));
  }

  /** What the template seems to be worse in, if anything. */
  Optional<Measure> alarm() {
    if (errorSum >= ALARM) {
      return Optional.of(Measure.ERRORS);
    }
    return lateSum >= ALARM ? Optional.of(Measure.LATENESS) : Optional.empty();
  }

  boolean passed() {
    return served.answers() >= REQUESTS && Math.max(errorSum, lateSum) < UNSETTLED;
  }
}
