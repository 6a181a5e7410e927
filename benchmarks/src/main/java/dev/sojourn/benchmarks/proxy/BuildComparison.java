package dev.sojourn.benchmarks.proxy;

import static dev.sojourn.benchmarks.Markdown.cell;
import static dev.sojourn.benchmarks.proxy.ProxyBenchmark.median;
import static dev.sojourn.benchmarks.proxy.ProxyBenchmark.quantile;

import dev.sojourn.benchmarks.Markdown;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/**
 * Measures this checkout's gateway beside another commit's.
 *
 * <p>A machine's speed drifts by more than the few percent that matter here. So a round loads each
 * gateway for one second, the two take turns to go first, and the result is the median of the
 * rounds' ratios. Two JVMs also compile the same code differently, so both are started anew several
 * times.
 */
@Command(
    name = "beside",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description =
        "Compares the gateway with another commit's. Needs Linux, two cores, git, nginx, wrk and openssl.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class BuildComparison implements Callable<Integer> {
  @ParentCommand private ProxyBenchmark proxy;
  @Spec private CommandSpec command;

  @Parameters(arity = "0..1", description = "The commit to compare with.")
  private String commit = "e6b24eb";

  @Option(names = "--starts", description = "How often both gateways are started.")
  private int starts = 3;

  @Option(names = "--warm-up", description = "Seconds of load on each gateway after a start.")
  private int warmUp = 15;

  @Option(names = "--rounds", description = "Rounds after each start.")
  private int rounds = 11;

  /** Requests per CPU-second. */
  private record Round(double other, double own) {
    double ratio() {
      return own / other;
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (starts < 1 || warmUp < 1 || rounds < 1) {
      throw new ParameterException(
          command.commandLine(), "--starts, --warm-up and --rounds must be at least 1");
    }
    Build other = Build.ofCommit(commit);
    Build own = proxy.ownBuild();
    System.out.println(Markdown.header("Start", other.name(), own.name(), "Ratio (quartiles)"));
    var all = new ArrayList<Round>();
    for (int start = 1; start <= starts; start++) {
      List<Round> measured = measure(other, own);
      System.out.println(row(Integer.toString(start), measured));
      all.addAll(measured);
    }
    System.out.println(row("All", all));
    return 0;
  }

  private List<Round> measure(Build otherBuild, Build ownBuild)
      throws IOException, InterruptedException {
    // No gateway is listed, so each is the home of every function.
    try (var stage = new Stage();
        var api = new StandInApiServer(stage, ProxyBenchmark.serveBackend(stage))) {
      Contender other = proxy.gateway(stage, api, otherBuild, 0, 1);
      Contender own = proxy.gateway(stage, api, ownBuild, 1, 1);
      other.requestsPerCpuSecond(stage, Load.SMALL, warmUp);
      own.requestsPerCpuSecond(stage, Load.SMALL, warmUp);
      var measured = new ArrayList<Round>();
      for (int round = 0; round < rounds; round++) {
        boolean ownFirst = round % 2 == 0;
        double first = (ownFirst ? own : other).requestsPerCpuSecond(stage, Load.SMALL, 1);
        double second = (ownFirst ? other : own).requestsPerCpuSecond(stage, Load.SMALL, 1);
        measured.add(ownFirst ? new Round(second, first) : new Round(first, second));
      }
      return measured;
    }
  }

  private static String row(String name, List<Round> measured) {
    double[] ratios = each(measured, Round::ratio);
    return Markdown.row(
        List.of(
            name,
            cell("%,.0f", median(each(measured, Round::other))),
            cell("%,.0f", median(each(measured, Round::own))),
            cell(
                "%.3f (%.2f to %.2f)",
                median(ratios), quantile(ratios, 0.25), quantile(ratios, 0.75))));
  }

  private static double[] each(List<Round> measured, ToDoubleFunction<Round> value) {
    return measured.stream().mapToDouble(value).toArray();
  }
}
