package dev.sojourn.simulator.cluster;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;

/**
 * One seeded run of a policy. The same seed gives the same result, and gives every policy the same
 * arrivals.
 */
public final class Simulation {
  private final Scenario scenario;
  private final DoubleSupplier arrivals;
  private final RequestLog requests;
  private final PodLog pods;
  private final Timeline timeline;
  private final RunningCluster cluster;
  private double nextArrival;
  private int second = -1;

  private Simulation(Scenario scenario, Policy policy, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    this.scenario = scenario;
    arrivals = scenario.arrivals().times(random.split());
    requests = new RequestLog(scenario);
    pods = new PodLog(scenario);
    timeline = new Timeline(scenario.arrivals().duration());
    cluster = new RunningCluster(scenario, policy, random, requests, pods);
    nextArrival = arrivals.getAsDouble();
  }

  public static Outcome run(Scenario scenario, Policy policy, long seed) {
    return run(scenario, policy, seed, () -> {});
  }

  /** Calls {@code onPercent} a hundred times along the way. */
  public static Outcome run(Scenario scenario, Policy policy, long seed, Runnable onPercent) {
    Simulation run = new Simulation(scenario, policy, seed);
    for (int percent = 1; percent <= 100; percent++) {
      run.runTo(percent);
      onPercent.run();
    }
    return new Outcome(
        run.score(), run.requests.summary(), run.pods.summary(), run.timeline.steps());
  }

  /**
   * The score of a run; or, as soon as the best score still possible is not {@code promising}, that
   * bound instead.
   */
  public static Score scoreWhile(
      Scenario scenario, Policy policy, long seed, Predicate<Score> promising) {
    Simulation run = new Simulation(scenario, policy, seed);
    for (int percent = 1; percent < 100; percent++) {
      run.runTo(percent);
      Score bestCase = run.requests.bestCase(run.pods.meanReplicas(), run.second);
      if (!promising.test(bestCase)) {
        return bestCase;
      }
    }
    run.runTo(100);
    return run.score();
  }

  private void runTo(int percent) {
    double end = scenario.arrivals().duration() * percent / 100;
    while (percent == 100 ? !finished() : second < end) {
      runSecond();
    }
  }

  private Score score() {
    return requests.score(pods.meanReplicas());
  }

  private boolean finished() {
    double overtime = second - scenario.arrivals().duration();
    return overtime >= 0 && (cluster.open() == 0 || overtime >= scenario.limits().timeout());
  }

  private void runSecond() {
    double end = ++second;
    while (nextArrival < end) {
      cluster.runUntil(nextArrival);
      cluster.arrive();
      nextArrival = arrivals.getAsDouble();
    }
    cluster.runUntil(end);
    cluster.tick(second);
    timeline.sample(second, requests, cluster);
  }
}
