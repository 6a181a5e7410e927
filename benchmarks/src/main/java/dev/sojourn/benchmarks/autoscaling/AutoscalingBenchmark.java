package dev.sojourn.benchmarks.autoscaling;

import dev.sojourn.autoscaler.ScalingMode;
import dev.sojourn.benchmarks.autoscaling.Contest.Result;
import dev.sojourn.simulator.cluster.Score;
import dev.sojourn.simulator.peer.Balancing;
import dev.sojourn.simulator.peer.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/benchmarks/autoscaling.md. */
@Command(name = "autoscaling", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class AutoscalingBenchmark implements Callable<Integer> {
  @Parameters(description = "The folder that holds traces/*.csv.")
  private Path data = Path.of("");

  @Option(names = "--cases", description = "Only cases whose name holds this, as in 'azure.* B'.")
  private Pattern cases = Pattern.compile("");

  @Option(names = "--seeds", split = ",")
  private List<Long> seeds = List.of(1L, 2L, 3L);

  @Option(names = "--cache", description = "A scratch file that keeps the peers' runs.")
  private @Nullable Path cacheFile;

  @Option(names = "--brief", description = "Only Sojourn and the tuned peers.")
  private boolean brief;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AutoscalingBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException {
    TrialCache cache = new TrialCache(cacheFile);
    List<Result> results = new ArrayList<>();
    List<Result> sameBalancing = new ArrayList<>();
    List<Result> fixedMargins = new ArrayList<>();
    List<String> context = new ArrayList<>();
    System.out.println(Tables.TUNED_HEADER);
    for (Case each : Case.allIn(data.resolve("traces"))) {
      if (!cases.matcher(each.name()).find()) {
        continue;
      }
      Contest contest = new Contest(each, seeds, cache);
      Score sojourn = contest.sojourn(new ScalingMode.Model());
      Result result = contest.against(sojourn, Balancing.ACTIVATOR);
      System.out.println(Tables.tunedRow(result));
      results.add(result);
      sameBalancing.add(contest.against(sojourn, Balancing.LEAST_LOADED));
      if (!brief) {
        Score fixed = contest.sojourn(new ScalingMode.FixedMargins());
        fixedMargins.add(contest.against(fixed, Balancing.ACTIVATOR));
        context.add(
            Tables.contextRow(
                each,
                Contest.RIVALS.stream().map(contest::untuned).toList(),
                fixed,
                contest.tuned(Peer.CLAIRVOYANT, Balancing.LEAST_LOADED, sojourn)));
      }
    }
    System.out.println("\n" + Tables.SUMMARY_HEADER);
    System.out.println(Tables.summaryRow("Sojourn", results));
    System.out.println(Tables.summaryRow("Sojourn, if Knative balanced as it does", sameBalancing));
    if (!brief) {
      System.out.println(Tables.summaryRow("Sojourn with fixed margins", fixedMargins));
      System.out.println("\n" + Tables.CONTEXT_HEADER);
      context.forEach(System.out::println);
    }
    return 0;
  }
}
