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
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/benchmarks/autoscaling.md. */
@Command(name = "autoscaling", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class AutoscalingBenchmark implements Callable<Integer> {
  private record Findings(Result result, Result sameBalancing, Optional<Context> context) {}

  private record Context(Result fixedMargins, String row) {}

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
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    TrialCache cache = new TrialCache(cacheFile);
    List<Case> chosen =
        Case.allIn(data.resolve("traces")).stream()
            .filter(each -> cases.matcher(each.name()).find())
            .toList();
    System.out.println(Tables.TUNED_HEADER);
    List<Findings> all = new ArrayList<>();
    ExecutorService cores =
        Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      List<Future<Findings>> running =
          chosen.stream().map(each -> cores.submit(() -> study(each, cache))).toList();
      for (Future<Findings> next : running) {
        all.add(next.get());
        System.out.println(Tables.tunedRow(next.get().result()));
      }
    } finally {
      cores.shutdownNow();
    }
    System.out.println("\n" + Tables.SUMMARY_HEADER);
    System.out.println(Tables.summaryRow("Sojourn", all.stream().map(Findings::result).toList()));
    System.out.println(
        Tables.summaryRow(
            "Sojourn, with equal balancing", all.stream().map(Findings::sameBalancing).toList()));
    if (!brief) {
      List<Context> contexts = all.stream().flatMap(each -> each.context().stream()).toList();
      System.out.println(
          Tables.summaryRow(
              "Sojourn with fixed margins", contexts.stream().map(Context::fixedMargins).toList()));
      System.out.println("\n" + Tables.CONTEXT_HEADER);
      contexts.forEach(context -> System.out.println(context.row()));
    }
    return 0;
  }

  private Findings study(Case of, TrialCache cache) {
    Contest contest = new Contest(of, seeds, cache);
    Score sojourn = contest.sojourn(new ScalingMode.Model());
    return new Findings(
        contest.against(sojourn, Balancing.ACTIVATOR),
        contest.against(sojourn, Balancing.LEAST_LOADED),
        brief ? Optional.empty() : Optional.of(context(of, contest, sojourn)));
  }

  private static Context context(Case of, Contest contest, Score sojourn) {
    Score fixed = contest.sojourn(new ScalingMode.FixedMargins());
    return new Context(
        contest.against(fixed, Balancing.ACTIVATOR),
        Tables.contextRow(
            of,
            Contest.RIVALS.stream().map(contest::untuned).toList(),
            fixed,
            contest.tuned(Peer.CLAIRVOYANT, Balancing.LEAST_LOADED, sojourn)));
  }
}
