package dev.sojourn.benchmarks.scenarios;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.benchmarks.scenarios.Scenario.Verdict;
import dev.sojourn.cli.load.Misses;
import java.util.List;

/** A scenario's row. It passes if its condition holds and Sojourn saw what its callers saw. */
record Result(
    Scenario scenario,
    Verdict verdict,
    Misses reported,
    Misses callers,
    int mostPods,
    double maxLag) {
  static final String HEADER =
      Markdown.header(
          "#",
          "Scenario",
          "Pass condition",
          "Measured",
          "Missed, by Sojourn",
          "Missed, by callers",
          "Most pods",
          "Result");

  private static final double ONE_POINT = 0.01;

  /** Seconds. The callers count the generator's own delay, which the gateway cannot see. */
  private static final double NOTABLE_LAG = 0.2;

  static Result notRun(Scenario scenario, Exception cause) {
    var verdict = new Verdict(false, "Did not run to its end: " + cause);
    return new Result(scenario, verdict, Misses.NONE, Misses.NONE, 0, 0);
  }

  /** False if either has judged no request. */
  static boolean agree(Misses reported, Misses callers) {
    return Math.abs(reported.ratio() - callers.ratio()) <= ONE_POINT;
  }

  boolean passed() {
    return verdict.passed() && agree(reported, callers);
  }

  String row() {
    return Markdown.row(
        List.of(
            scenario.id(),
            scenario.title(),
            scenario.passCondition(),
            verdict.measured(),
            share(reported),
            share(callers),
            Integer.toString(mostPods),
            outcome()));
  }

  private String outcome() {
    String outcome = passed() ? "Pass" : verdict.passed() ? "FAIL: the ratios differ" : "FAIL";
    return maxLag <= NOTABLE_LAG
        ? outcome
        : outcome + Markdown.cell(" (busy machine: requests were sent up to %.1f s late)", maxLag);
  }

  private static String share(Misses misses) {
    return misses.judged() == 0
        ? "-"
        : Markdown.cell("%.1f%% of %d", 100 * misses.ratio(), misses.judged());
  }
}
