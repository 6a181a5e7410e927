package dev.sojourn.autoscaler.policy;

import dev.sojourn.autoscaler.ClassObjective;
import dev.sojourn.autoscaler.learn.FadingMean;
import dev.sojourn.autoscaler.learn.Learning;
import dev.sojourn.reports.LoadReport;
import dev.sojourn.reports.Outcomes;
import java.util.HashMap;
import java.util.Map;

/** Picks the class whose misses should steer the count: that which spends its budget fastest. */
final class ClassMisses {
  /** Seconds. */
  private static final double MEMORY = 30;

  /**
   * An interval's requests that pods could have made late or not.
   *
   * @param misses scaled to the main class's error budget
   */
  record Steering(double misses, double requests) {}

  private final Map<String, FadingMean> spent = new HashMap<>();

  Steering observe(LoadReport report, Learning learning, double mainBudget) {
    Steering worst = new Steering(0, 0);
    double mostSpent = -1;
    for (ClassObjective objective : learning.settings().objectives()) {
      Outcomes outcomes = report.classNamed(objective.name()).outcomes();
      // No margin spares a request that finds no pod, or one that a pod fails whatever its load.
      long spared =
          outcomes.coldMisses()
              + (learning.podLimit() == null
                  ? outcomes.errorMisses()
                  : Math.max(0, outcomes.errorMisses() - outcomes.shed()));
      double misses =
          (double) (outcomes.sloMisses() - spared) * mainBudget / objective.errorBudget();
      double requests = (double) (outcomes.sloSamples() - spared);
      FadingMean mean = spent.computeIfAbsent(objective.name(), name -> new FadingMean());
      mean.fade(Math.exp(-report.interval() / MEMORY));
      mean.add(misses, requests);
      if (learning.sloAttainable(objective.name()) && mean.meanOr(-0.5) > mostSpent) {
        mostSpent = mean.meanOr(-0.5);
        worst = new Steering(misses, requests);
      }
    }
    return worst;
  }
}
