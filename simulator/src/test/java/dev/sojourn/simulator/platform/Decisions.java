package dev.sojourn.simulator.platform;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import java.util.IntSummaryStatistics;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** One simulated run, with every decision by its time. */
record Decisions(Outcome outcome, NavigableMap<Double, Decision> byTime) {
  static Decisions of(Scenario scenario) {
    return of(scenario, SojournPolicy.of(scenario));
  }

  static Decisions of(Scenario scenario, SojournPolicy policy) {
    NavigableMap<Double, Decision> byTime = new TreeMap<>();
    SojournPolicy observed = policy.observedBy((decision, time) -> byTime.put(time, decision));
    return new Decisions(Simulation.run(scenario, observed, 1), byTime);
  }

  Decision at(double time) {
    return Objects.requireNonNull(byTime.floorEntry(time)).getValue();
  }

  IntSummaryStatistics replicas(double from, double to) {
    return byTime.subMap(from, to).values().stream()
        .mapToInt(Decision::replicas)
        .summaryStatistics();
  }

  double missRatio(double from, double to) {
    double misses = 0;
    double requests = 0;
    for (Outcome.Step step : outcome.timeline()) {
      if (step.time() > from && step.time() <= to) {
        misses += step.rate() * step.missRatio();
        requests += step.rate();
      }
    }
    return misses / requests;
  }
}
