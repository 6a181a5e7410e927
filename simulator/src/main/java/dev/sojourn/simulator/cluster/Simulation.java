package dev.sojourn.simulator.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;

/**
 * One seeded run of a policy. The same seed gives the same result, and gives every policy the same
 * arrivals.
 */
public final class Simulation {
  /** A run's totals, and each of its requests. */
  public record Recording(Outcome outcome, RequestHistory requests) {}

  /** A recording takes about 100 bytes for each request. */
  private static final int MAX_RECORDED_REQUESTS = 1_000_000;

  private final Scenario scenario;
  private final Traffic traffic;
  private final Consumer<Request> onArrival;
  private final RequestLog requests;
  private final PodLog pods;
  private final Timeline timeline;
  private final RunningCluster cluster;
  private int second = -1;

  private Simulation(Scenario scenario, Policy policy, long seed, Consumer<Request> onArrival) {
    SplittableRandom random = new SplittableRandom(seed);
    this.scenario = scenario;
    this.onArrival = onArrival;
    List<DoubleSupplier> times = new ArrayList<>();
    times.add(scenario.arrivals().times(random.split()));
    requests = new RequestLog(scenario);
    pods = new PodLog(scenario);
    timeline = new Timeline(scenario.arrivals().duration());
    cluster = new RunningCluster(scenario, policy, random, requests, pods);
    // These draw last, so that adding a kind leaves the rest of a seed's run as it was.
    scenario.otherKinds().forEach(kind -> times.add(kind.arrivals().times(random.split())));
    traffic = new Traffic(scenario.kinds(), times);
  }

  public static Outcome run(Scenario scenario, Policy policy, long seed) {
    return run(scenario, policy, seed, () -> {});
  }

  /** Calls {@code onPercent} a hundred times along the way. */
  public static Outcome run(Scenario scenario, Policy policy, long seed, Runnable onPercent) {
    return new Simulation(scenario, policy, seed, request -> {}).runToEnd(onPercent);
  }

  /** Runs without keeping a result, and stops at the first whole second at which it is done. */
  public static void runUntil(Scenario scenario, Policy policy, long seed, BooleanSupplier done) {
    Simulation run = new Simulation(scenario, policy, seed, request -> {});
    while (!run.finished() && !done.getAsBoolean()) {
      run.runSecond();
    }
  }

  /** As {@link #run}, and keeps every request. */
  public static Recording record(Scenario scenario, Policy policy, long seed) {
    if (scenario.expectedAfter(0) > MAX_RECORDED_REQUESTS) {
      throw new IllegalArgumentException(
          "a recorded run has at most " + MAX_RECORDED_REQUESTS + " requests");
    }
    List<Request> requests = new ArrayList<>();
    Outcome outcome = new Simulation(scenario, policy, seed, requests::add).runToEnd(() -> {});
    return new Recording(outcome, new RequestHistory(requests));
  }

  /**
   * The score of a run; or, as soon as the best score still possible is not {@code promising}, that
   * bound instead. The policy must keep the scenario's minimum of pods.
   */
  public static Score scoreWhile(
      Scenario scenario, Policy policy, long seed, Predicate<Score> promising) {
    Simulation run = new Simulation(scenario, policy, seed, request -> {});
    for (int percent = 1; percent < 100; percent++) {
      run.runTo(percent);
      double least = run.pods.leastMeanReplicas(run.second, scenario.limits().minReplicas());
      Score bestCase = run.requests.bestCase(least, run.second);
      if (!promising.test(bestCase)) {
        return bestCase;
      }
    }
    run.runTo(100);
    return run.score();
  }

  private Outcome runToEnd(Runnable onPercent) {
    for (int percent = 1; percent <= 100; percent++) {
      runTo(percent);
      onPercent.run();
    }
    return new Outcome(score(), requests.summary(), pods.summary(), timeline.steps());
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
    while (traffic.nextArrival() < end) {
      Request request = traffic.take();
      cluster.runUntil(request.arrival());
      onArrival.accept(request);
      cluster.arrive(request);
    }
    cluster.runUntil(end);
    cluster.tick(second);
    timeline.sample(second, requests, cluster);
  }
}
