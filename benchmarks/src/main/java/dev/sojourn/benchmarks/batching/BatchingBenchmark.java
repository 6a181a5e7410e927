package dev.sojourn.benchmarks.batching;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.cli.input.Table;
import dev.sojourn.cli.trace.TraceFile;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.Trace;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.FixedBatching;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Estimate;
import dev.sojourn.simulator.study.Tuning;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Rows 1 to 5 of table 6.3 in Mahmoudi's thesis, simulated. */
@Command(name = "batching", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class BatchingBenchmark implements Callable<Integer> {
  private record Experiment(String workload, double peak, double slo) {}

  private static final List<Experiment> EXPERIMENTS =
      List.of(
          new Experiment("fashion_mnist", 30, 0.5),
          new Experiment("fashion_mnist", 100, 1),
          new Experiment("iris", 50, 0.5),
          new Experiment("iris", 185, 0.2),
          new Experiment("toxic_comments", 30, 0.5));
  private static final double SECONDS = 2 * 3600;
  private static final Distribution POD_START = Distribution.fixed(10);
  private static final int MAX_BATCH_SIZE = 64;

  @Parameters(description = "The folder that holds batching/ and traces/.")
  private Path data = Path.of("");

  @Option(names = "--rows", split = ",")
  private List<Integer> rows = List.of(1, 2, 3, 4, 5);

  @Option(names = "--seeds", split = ",")
  private List<Long> seeds = List.of(1L, 2L, 3L);

  @Option(names = "--brief", description = "Only Sojourn with batching.")
  private boolean brief;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new BatchingBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() {
    Table latencies = Table.read(data.resolve("batching/latency.csv"));
    Trace trace = TraceFile.read(data.resolve("traces/worldcup98_match_day.csv"));
    System.out.println(
        Markdown.header(
            "Row",
            "Sojourn",
            "Batch size",
            "Knative, no batching",
            "Fixed, defaults",
            "Fixed, tuned"));
    for (int row : rows) {
      Experiment experiment = EXPERIMENTS.get(row - 1);
      Scenario scenario =
          new Scenario(
              trace.compressedTo(SECONDS).withPeak(experiment.peak()),
              new PodModel(
                  MeasuredModel.serviceTimes(latencies, experiment.workload()), 1, POD_START, null),
              new Limits(1, 100, 0, 30),
              new Objective(experiment.slo(), 0.95),
              1,
              0);
      List<Outcome> sojourn =
          runs(
              scenario,
              SojournPolicy.of(scenario)
                  .withDispatch(settings -> settings.withBatching(MAX_BATCH_SIZE, 0.95)));
      List<String> cells = new ArrayList<>();
      cells.add(String.valueOf(row));
      cells.add(Markdown.score(mean(sojourn)));
      cells.add(cell("%.1f", Estimate.of(sojourn, run -> run.requests().meanBatchSize()).mean()));
      if (!brief) {
        cells.add(knative(scenario));
        cells.add(Markdown.score(fixed(scenario, FixedBatching.KSERVE_DEFAULTS)));
        cells.add(tunedFixed(scenario));
      }
      System.out.println(Markdown.row(cells));
    }
    return 0;
  }

  /** The cheapest that holds the SLO: of both metrics, with a concurrency limit of 1 or none. */
  private String knative(Scenario scenario) {
    List<Score> qualified = new ArrayList<>();
    for (int concurrency = 0; concurrency <= 1; concurrency++) {
      Limits limits = scenario.limits().withConcurrency(concurrency);
      Tuning tuning = new Tuning(scenario.withLimits(limits), seeds);
      for (Peer peer : List.of(Peer.KNATIVE, Peer.KNATIVE_RPS)) {
        tuning
            .bestTarget(peer)
            .map(Tuning.Choice::score)
            .filter(scenario.objective()::isHeldBy)
            .ifPresent(qualified::add);
      }
    }
    return qualified.stream()
        .min(Comparator.comparingDouble(Score::meanReplicas))
        .map(Markdown::score)
        .orElse("none holds");
  }

  /** KServe's size of 32 with the delay, from none to half the SLO, that misses least. */
  private String tunedFixed(Scenario scenario) {
    record Tried(double delay, Score score) {}
    Tried best =
        DoubleStream.of(0, 0.05, 0.1, 0.2, 0.5)
            .map(share -> share * scenario.objective().latency())
            .mapToObj(delay -> new Tried(delay, fixed(scenario, new FixedBatching(32, delay))))
            .min(Comparator.comparingDouble(tried -> tried.score().missRatio()))
            .orElseThrow();
    return Markdown.score(best.score()) + cell(" at %.0f ms", 1000 * best.delay());
  }

  private Score fixed(Scenario scenario, FixedBatching batching) {
    return mean(
        runs(scenario, batching.scaledBy(Peer.KNATIVE, Peer.KNATIVE.defaultTarget(scenario))));
  }

  private List<Outcome> runs(Scenario scenario, Policy policy) {
    return seeds.stream().map(seed -> Simulation.run(scenario, policy, seed)).toList();
  }

  private static Score mean(List<Outcome> runs) {
    return Score.mean(runs.stream().map(Outcome::score).toList());
  }
}
