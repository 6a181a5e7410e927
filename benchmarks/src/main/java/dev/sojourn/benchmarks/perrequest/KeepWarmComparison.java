package dev.sojourn.benchmarks.perrequest;

import static dev.sojourn.benchmarks.Markdown.cell;

import dev.sojourn.autoscaler.ScalingSettings;
import dev.sojourn.benchmarks.Markdown;
import dev.sojourn.cli.trace.TraceFile;
import dev.sojourn.queueing.distribution.Distribution;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.Trace;
import dev.sojourn.simulator.cluster.Limits;
import dev.sojourn.simulator.cluster.Objective;
import dev.sojourn.simulator.cluster.Outcome;
import dev.sojourn.simulator.cluster.PodModel;
import dev.sojourn.simulator.cluster.Policy;
import dev.sojourn.simulator.cluster.Scenario;
import dev.sojourn.simulator.cluster.Simulation;
import dev.sojourn.simulator.peer.Peer;
import dev.sojourn.simulator.platform.SojournPolicy;
import dev.sojourn.simulator.study.Estimate;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** {@code keepWarm: auto} beside fixed times, on traffic at its own rate. */
final class KeepWarmComparison {
  private static final List<String> TRACES =
      List.of("aws_elb_sparse", "servegen_large_client0_onoff");

  /** Seconds; the bins of both traces are multiples of it. */
  private static final int BIN = 300;

  private static final double STEP = 1.25;
  private static final double SHORTEST = 1;
  private static final double LONGEST = 86_400;

  private record Point(double keepWarm, double pods, double cold) {}

  /** One seed's run with {@code auto}, and the fixed time that has as many cold starts. */
  private record Match(Outcome auto, Point fixed) {
    double ratio() {
      return auto.score().meanReplicas() / fixed.pods();
    }
  }

  private final Scenario scenario;
  private final SojournPolicy sojourn;

  private KeepWarmComparison(Path file, int days, boolean perRequest) {
    Trace trace = TraceFile.read(file);
    double[] rates = new double[days * 86_400 / BIN];
    Arrays.setAll(rates, bin -> trace.meanRate(bin * BIN, (bin + 1) * BIN));
    scenario =
        Scenario.running(
            RateSeries.ofBins(BIN, rates),
            PodModel.cpuBound(Distribution.lognormal(0.1, 0.5), Distribution.fixed(5)),
            new Limits(0, 400, perRequest ? 1 : 4, 30),
            new Objective(0.5, 0.95));
    sojourn = perRequest ? SojournPolicy.of(scenario).perRequest() : SojournPolicy.of(scenario);
  }

  static void print(Path traces, int days, List<Long> seeds, boolean perRequest) {
    System.out.println(
        Markdown.header(
            perRequest ? "PerRequest" : "Model",
            "`auto`",
            "Fixed, as many cold starts",
            "Ratio",
            "10 minutes",
            "Knative"));
    for (String name : TRACES) {
      System.out.println(
          new KeepWarmComparison(traces.resolve(name + ".csv"), days, perRequest).row(name, seeds));
    }
  }

  private String row(String name, List<Long> seeds) {
    List<Match> matches = seeds.stream().map(this::match).toList();
    DoubleSummaryStatistics ratios = matches.stream().mapToDouble(Match::ratio).summaryStatistics();
    return Markdown.row(
        List.of(
            name,
            describe(matches.stream().map(Match::auto).toList()),
            cell(
                "%.3f at %.0f s",
                Estimate.of(matches, match -> match.fixed().pods()).mean(),
                Estimate.of(matches, match -> match.fixed().keepWarm()).mean()),
            cell("%.3f (%.3f to %.3f)", ratios.getAverage(), ratios.getMin(), ratios.getMax()),
            describe(runs(keptWarm(600), seeds)),
            describe(runs(Peer.KNATIVE.policy(Peer.KNATIVE.defaultTarget(scenario)), seeds))));
  }

  private Match match(long seed) {
    DoubleSummaryStatistics chosen = new DoubleSummaryStatistics();
    Policy policy =
        sojourn
            .withScaling(ScalingSettings::withAutoKeepWarm)
            .observedBy(
                (decision, time) -> chosen.accept(Math.log1p(decision.keepWarm().seconds())));
    Outcome auto = Simulation.run(scenario, policy, seed);
    return new Match(
        auto,
        fixedWith(auto.requests().coldStartProbability(), Math.expm1(chosen.getAverage()), seed));
  }

  /** Steps from a guess until two fixed times enclose the cold-start rate, and interpolates. */
  private Point fixedWith(double cold, double guess, long seed) {
    Point next = fixed(Math.max(SHORTEST, guess), seed);
    boolean tooShort = next.cold() > cold;
    Point last;
    do {
      last = next;
      if (last.keepWarm() < SHORTEST || last.keepWarm() > LONGEST) {
        throw new IllegalStateException("no fixed time has a cold-start rate of " + cold);
      }
      next = fixed(last.keepWarm() * (tooShort ? STEP : 1 / STEP), seed);
    } while ((next.cold() > cold) == tooShort);
    double share = (cold - last.cold()) / (next.cold() - last.cold());
    return new Point(
        last.keepWarm() + share * (next.keepWarm() - last.keepWarm()),
        last.pods() + share * (next.pods() - last.pods()),
        cold);
  }

  private Point fixed(double keepWarm, long seed) {
    Outcome outcome = Simulation.run(scenario, keptWarm(keepWarm), seed);
    return new Point(
        keepWarm, outcome.score().meanReplicas(), outcome.requests().coldStartProbability());
  }

  private Policy keptWarm(double seconds) {
    return sojourn.withScaling(settings -> settings.withKeepWarm(seconds));
  }

  private List<Outcome> runs(Policy policy, List<Long> seeds) {
    return seeds.stream().map(seed -> Simulation.run(scenario, policy, seed)).toList();
  }

  private static String describe(List<Outcome> runs) {
    return cell(
        "%.3f (%.2f%%, %.1f%%)",
        Estimate.of(runs, run -> run.score().meanReplicas()).mean(),
        100 * Estimate.of(runs, run -> run.requests().coldStartProbability()).mean(),
        100 * Estimate.of(runs, run -> run.score().missRatio()).mean());
  }
}
