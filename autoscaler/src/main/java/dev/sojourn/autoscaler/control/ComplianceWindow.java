package dev.sojourn.autoscaler.control;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.Compliance;
import dev.sojourn.autoscaler.Compliance.Cause;
import dev.sojourn.autoscaler.Compliance.ClassCompliance;
import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.autoscaler.Words;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.autoscaler.learn.Traffic;
import dev.sojourn.reports.ClassLoad;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Adds up what callers got, and why they missed the SLO if they did.
 *
 * <p>Each second's misses are put down to what was true in that second, so the cause is that of
 * most misses and not whatever happens to be true now. Only seconds with requests age the window,
 * so an idle function keeps its last verdict.
 */
final class ComplianceWindow {
  /** Seconds with requests, and at most this many by the clock before the latest. */
  private static final double WINDOW = 60;

  private static final double OLDEST = 900;

  /** What one class's callers got. The misses are by cause. */
  private static final class Tally {
    final Map<Cause, Long> misses = new EnumMap<>(Cause.class);
    long requests;
    long errors;

    void add(Tally other, int sign) {
      requests += sign * other.requests;
      errors += sign * other.errors;
      other.misses.forEach((cause, count) -> miss(cause, sign * count));
    }

    void miss(Cause cause, long count) {
      misses.merge(cause, count, Long::sum);
    }

    double missRatio() {
      return requests == 0
          ? 0
          : (double) misses.values().stream().mapToLong(Long::longValue).sum() / requests;
    }

    /**
     * An error that comes late was judged in an earlier second, so errors can outnumber requests.
     */
    double errorRatio() {
      return requests == 0 ? 0 : Math.min(missRatio(), (double) errors / requests);
    }
  }

  private record Second(double at, double length, Map<String, Tally> classes) {}

  private final Deque<Second> seconds = new ArrayDeque<>();
  private final Map<String, Tally> sums = new HashMap<>();
  private final Map<String, Traffic> traffic = new HashMap<>();
  private double length;

  /** Takes a report, and what made requests late in it unless their class is too slow anyway. */
  void observe(LoadReport report, Learning learning, Cause lateness, double now) {
    ScalingSettings settings = learning.settings();
    Map<String, Tally> classes = new HashMap<>();
    for (ClassLoad load : report.byClass()) {
      Outcomes outcomes = load.outcomes();
      if (outcomes.sloSamples() + outcomes.errors() > 0) {
        Tally tally = tally(outcomes, learning.sloAttainable(load.name()), lateness);
        classes.put(load.name(), tally);
        sums.computeIfAbsent(load.name(), name -> new Tally()).add(tally, 1);
      }
    }
    if (!settings.classes().isEmpty()) {
      for (ClassObjective objective : settings.objectives()) {
        ClassLoad load = report.classNamed(objective.name());
        traffic
            .computeIfAbsent(objective.name(), name -> new Traffic(now))
            .observe(load.arrivals(), load.outcomes(), report.interval());
      }
    }
    if (classes.isEmpty()) {
      return;
    }
    seconds.add(new Second(now, Math.min(1, report.interval()), classes));
    length += seconds.getLast().length();
    while (length > WINDOW || seconds.getFirst().at() < now - OLDEST) {
      Second old = seconds.removeFirst();
      length -= old.length();
      old.classes().forEach((name, tally) -> requireNonNull(sums.get(name)).add(tally, -1));
    }
  }

  private static Tally tally(Outcomes outcomes, boolean attainable, Cause lateness) {
    Tally tally = new Tally();
    tally.requests = outcomes.sloSamples();
    tally.errors = outcomes.errors();
    long errors =
        Math.min(
            outcomes.sloMisses(),
            Math.max(outcomes.errorMisses(), outcomes.failed() + outcomes.shed()));
    long cold = Math.min(outcomes.sloMisses() - errors, outcomes.coldMisses());
    boolean podsAtFault = lateness == Cause.UNHEALTHY_PODS || lateness == Cause.ERRORS;
    Cause late =
        attainable || podsAtFault || lateness == Cause.BOTTLENECK ? lateness : Cause.SLOW_FUNCTION;
    tally.miss(Cause.ERRORS, errors);
    tally.miss(Cause.COLD_STARTS, cold);
    tally.miss(late, outcomes.sloMisses() - errors - cold);
    return tally;
  }

  /** The verdict. A bottleneck that has been found also explains the backlog that led to it. */
  Compliance compliance(Learning learning, boolean atBottleneck) {
    ScalingSettings settings = learning.settings();
    Tally all = new Tally();
    sums.values().forEach(tally -> all.add(tally, 1));
    if (all.requests == 0) {
      return Compliance.UNKNOWN;
    }
    List<ClassCompliance> classes = new ArrayList<>();
    ClassObjective worst = settings.objectives().get(0);
    for (ClassObjective objective : settings.objectives()) {
      worst = spent(objective) > spent(worst) ? objective : worst;
      Traffic recent = traffic.get(objective.name());
      if (recent != null && !settings.classes().isEmpty()) {
        Tally tally = sumOf(objective);
        classes.add(
            new ClassCompliance(
                objective.name(),
                recent.rate(),
                tally.missRatio(),
                tally.errorRatio(),
                spent(objective) <= 1,
                recent.latency(objective.quantile()),
                learning.serviceTime(objective.name())));
      }
    }
    Tally tally = sumOf(worst);
    Cause cause = spent(worst) <= 1 ? null : causeOf(tally, atBottleneck);
    String message =
        Words.percent(tally.missRatio())
            + " of the last "
            + Words.count(tally.requests, "request")
            + (settings.classes().isEmpty() ? "" : " of class " + worst.name())
            + " missed the SLO, and "
            + Words.percent(worst.errorBudget())
            + " may."
            + (cause == null ? "" : " " + inWords(cause, tally, learning));
    return new Compliance(all.requests, all.missRatio(), all.errorRatio(), cause, message, classes);
  }

  private Tally sumOf(ClassObjective objective) {
    return requireNonNullElse(sums.get(objective.name()), new Tally());
  }

  /** The share of its error budget that a class has spent, with room for rounding. */
  private double spent(ClassObjective objective) {
    return sumOf(objective).missRatio() / objective.errorBudget() - 1e-9;
  }

  private static Cause causeOf(Tally tally, boolean atBottleneck) {
    Cause most = Collections.max(tally.misses.entrySet(), Map.Entry.comparingByValue()).getKey();
    return atBottleneck && most != Cause.ERRORS ? Cause.BOTTLENECK : most;
  }

  private static String inWords(Cause cause, Tally tally, Learning learning) {
    Integer limit = learning.podLimit();
    return switch (cause) {
      case ERRORS ->
          Words.percent(tally.errorRatio())
              + " got an error."
              + (limit == null
                  ? ""
                  : " A pod sheds load or dies when it holds more than "
                      + Words.count(limit, "request")
                      + ".");
      case UNHEALTHY_PODS -> "Pods hung, failed or were far slower than their peers.";
      case BOTTLENECK -> "More pods added no throughput, so the bottleneck is outside them.";
      case SLOW_FUNCTION -> "Requests are too slow even with a pod each.";
      case COLD_STARTS -> "They found no pod, and waited for one to start.";
      case MAX_REPLICAS -> "The load needed more pods than maxReplicas allows.";
      case PODS_STARTING -> "Pods that had been ordered were not ready or warm yet.";
      case TOO_FEW_PODS -> "The load was more than the pods could serve in time.";
    };
  }
}
