package dev.sojourn.benchmarks.perrequest;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.cli.input.Table;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Lambda;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Estimate;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** The simulator beside table 5.1 of Mahmoudi's thesis, and beside his runs on AWS Lambda. */
final class PublishedFigures {
  private static final int SEEDS = 3;
  private static final double SECONDS = 1e6;

  private PublishedFigures() {}

  static void thesisTable() {
    Scenario scenario =
        steady(0.9, Distribution.exponential(1.991), Distribution.exponential(2.244));
    System.out.println(Markdown.header("Platform", "Instances", "Running", "Idle", "Cold starts"));
    System.out.println(Markdown.row(List.of("Table 5.1", "7.680", "1.790", "5.889", "0.140%")));
    System.out.println(row("`lambda`", scenario, new Lambda(600)));
    System.out.println(
        row("`sojourn`, PerRequest", scenario, SojournPolicy.of(scenario).perRequest()));
  }

  /** Real warm times hardly vary, so they are simulated as fixed. */
  static void lambdaRuns(Path file) {
    Table runs = Table.read(file);
    double instances = 0;
    double coldStarts = 0;
    for (int row = 0; row < runs.size(); row++) {
      Scenario scenario =
          steady(
              runs.number(row, runs.column("arrival_rate")),
              Distribution.fixed(runs.number(row, runs.column("warm_s"))),
              Distribution.fixed(runs.number(row, runs.column("cold_s"))));
      Outcome outcome =
          Simulation.run(scenario, new Lambda(runs.number(row, runs.column("expiry_s"))), 1);
      double measuredInstances = runs.number(row, runs.column("instances"));
      double measuredCold = runs.number(row, runs.column("p_cold"));
      instances += Math.abs(outcome.score().meanReplicas() / measuredInstances - 1);
      coldStarts += Math.abs(outcome.requests().coldStartProbability() / measuredCold - 1);
    }
    System.out.println(
        cell(
            "Mean absolute error against %d runs on AWS Lambda: instances %.1f%%, cold starts %.1f%%",
            runs.size(), 100 * instances / runs.size(), 100 * coldStarts / runs.size()));
  }

  private static Scenario steady(double rate, Distribution warm, Distribution cold) {
    return new Scenario(
        RateSeries.steady(rate, SECONDS),
        PodModel.ioBound(warm, PodModel.AT_ONCE).withColdTime(cold),
        new Limits(0, 1000, 1, 300),
        new Objective(10, 0.95),
        0,
        100);
  }

  private static String row(String name, Scenario scenario, Policy policy) {
    List<Outcome> runs =
        LongStream.rangeClosed(1, SEEDS)
            .mapToObj(seed -> Simulation.run(scenario, policy, seed))
            .toList();
    double instances = mean(runs, run -> run.score().meanReplicas());
    double running = mean(runs, run -> run.pods().meanBusy());
    return Markdown.row(
        List.of(
            name,
            cell("%.3f", instances),
            cell("%.3f", running),
            cell("%.3f", instances - running),
            cell("%.3f%%", 100 * mean(runs, run -> run.requests().coldStartProbability()))));
  }

  private static double mean(List<Outcome> runs, ToDoubleFunction<Outcome> figure) {
    return Estimate.of(runs, figure).mean();
  }
}
