package dev.sojourn.autoscaler.rollout;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.rollout.Rollout.Cause;
import dev.sojourn.autoscaler.rollout.SequentialTest.Table;
import dev.sojourn.reports.Tally;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What a suspect template and a control have done with their requests over the same time. */
public record Comparison(SequentialTest errors, SequentialTest lateness) {
  static final Comparison EMPTY = new Comparison(SequentialTest.EMPTY, SequentialTest.EMPTY);

  /** The evidence that refuses a template, and that which only keeps its share from rising. */
  private static final double PROOF = 1000;

  private static final double DOUBT = 5;

  /** The answers of each template from which on one can be seen to fail most of its requests. */
  private static final int FEWEST_ANSWERS = 5;

  public Comparison {
    requireNonNull(errors, "errors");
    requireNonNull(lateness, "lateness");
  }

  /** Takes the tallies of one report, by request class. */
  Comparison plus(Map<String, Tally> suspect, Map<String, Tally> control) {
    Set<String> classes = new TreeSet<>(suspect.keySet());
    classes.addAll(control.keySet());
    SequentialTest moreErrors = errors;
    SequentialTest moreLateness = lateness;
    for (String name : classes) {
      Tally first = suspect.getOrDefault(name, Tally.NONE);
      Tally second = control.getOrDefault(name, Tally.NONE);
      moreErrors =
          moreErrors.plus(name, new Table(Measure.ERRORS.of(first), Measure.ERRORS.of(second)));
      moreLateness =
          moreLateness.plus(
              name, new Table(Measure.LATENESS.of(first), Measure.LATENESS.of(second)));
    }
    return new Comparison(moreErrors, moreLateness);
  }

  Comparison withoutLateness() {
    return new Comparison(errors, SequentialTest.EMPTY);
  }

  /** Why the suspect is beyond doubt the worse, if it is. */
  Optional<Cause> verdict(ScalingSettings settings) {
    return worseBy(PROOF, settings);
  }

  /** Why the suspect seems the worse so far, if it does. */
  Optional<Cause> suspicion(ScalingSettings settings) {
    return worseBy(DOUBT, settings);
  }

  boolean isDoubtful(ScalingSettings settings) {
    return suspicion(settings).isPresent();
  }

  /** A template may be late more often than the control, as long as it holds the SLO. */
  private Optional<Cause> worseBy(double evidence, ScalingSettings settings) {
    if (errors.evidence() >= evidence) {
      return Optional.of(Cause.ERRORS);
    }
    boolean missesSlo =
        settings.objectives().stream()
            .anyMatch(
                each ->
                    lateness.totals().getOrDefault(each.name(), Table.NONE).suspect().ratio()
                        > each.errorBudget());
    return missesSlo && lateness.evidence() >= evidence
        ? Optional.of(Cause.SLO_MISSES)
        : Optional.empty();
  }

  /**
   * The log-likelihood ratio that the suspect is as good as the control, and not clearly worse in
   * either way. Each good answer adds 0.05, and beside a flawless control an error takes off 2.4.
   */
  double clearance() {
    return Math.min(clearance(errors, Measure.ERRORS), clearance(lateness, Measure.LATENESS));
  }

  private static double clearance(SequentialTest test, Measure measure) {
    return test.totals().values().stream()
        .mapToDouble(
            table ->
                -measure.evidenceOfHarm(table.suspect(), Measure.expectedRatio(table.control())))
        .sum();
  }

  /** Whether the control fails most of its requests, and the suspect far fewer. */
  boolean onlyControlFails() {
    Table all = errors.total();
    return Math.min(all.suspect().all(), all.control().all()) >= FEWEST_ANSWERS
        && all.control().ratio() > 0.5
        && all.suspect().ratio() < all.control().ratio() / 4;
  }

  /**
   * Whether the suspect has served so many requests without seeming worse. An outage keeps its
   * clearance low long after it has ended.
   */
  boolean showsNothingIn(int requests, ScalingSettings settings) {
    Table all = errors.total();
    return all.suspect().all() >= requests && all.control().ratio() < 0.5 && !isDoubtful(settings);
  }

  boolean suspectHasServed() {
    Count count = errors.total().suspect();
    return count.bad() < count.all();
  }

  /** Of all classes together. */
  Tally suspectTally() {
    Count answers = errors.total().suspect();
    Count timed = lateness.total().suspect();
    return new Tally(answers.all(), answers.bad(), timed.all(), timed.bad());
  }

  /**
   * Such as "It failed 3 of 3 requests and was late with 0 of 0; revision a failed 0 of 57 ...".
   */
  String figures(String control) {
    return "It "
        + figures(errors.total().suspect(), lateness.total().suspect())
        + "; revision "
        + control
        + " "
        + figures(errors.total().control(), lateness.total().control())
        + ".";
  }

  private static String figures(Count failed, Count late) {
    return "failed "
        + failed.bad()
        + " of "
        + Words.count(failed.all(), "request")
        + (late.all() == 0 ? "" : " and was late with " + late.bad() + " of " + late.all());
  }
}
