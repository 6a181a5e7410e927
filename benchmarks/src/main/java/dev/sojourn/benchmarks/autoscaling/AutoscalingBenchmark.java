package dev.sojourn.benchmarks.autoscaling;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.sojourn.benchmarks.autoscaling.Findings.Part;
import dev.sojourn.simulator.peer.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
  @Parameters(description = "The folder that holds traces/*.csv.")
  private Path data = Path.of("");

  @Option(names = "--cases", description = "Only cases whose name holds this, as in 'azure.* B'.")
  private Pattern cases = Pattern.compile("");

  @Option(names = "--seeds", split = ",")
  private List<Long> seeds = List.of(1L, 2L, 3L);

  /** Knative on concurrency takes the longest to tune, and has never been the best. */
  @Option(names = "--peers", split = ",", description = "The rivals; KNATIVE is a further one.")
  private List<Peer> rivals = List.of(Peer.FIXED, Peer.KNATIVE_RPS, Peer.HPA);

  @Option(
      names = "--queued",
      description = "The cases whose peers are also tuned behind Sojourn's queue.")
  private Pattern queued = Pattern.compile(" [AB]$");

  @Option(names = "--cache", description = "A scratch file that keeps the peers' results.")
  private @Nullable Path cacheFile;

  @Option(names = "--brief", description = "Only Sojourn and the tuned peers.")
  private boolean brief;

  @Option(
      names = "--without",
      split = ",",
      description = "Rows to leave out: ${COMPLETION-CANDIDATES}.")
  private List<Part> without = List.of();

  @Option(names = "--threads", description = "How many cases run together.")
  private int threads = Runtime.getRuntime().availableProcessors();

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new AutoscalingBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    Map<String, List<Case>> groups =
        Case.allIn(data.resolve("traces")).stream()
            .filter(each -> cases.matcher(each.name()).find())
            .collect(groupingBy(Case::group, TreeMap::new, toList()));
    if (groups.isEmpty() || threads < 1) {
      System.err.println(
          threads < 1 ? "--threads must be 1 or more" : "no case's name holds '" + cases + "'");
      return 2;
    }
    List<Findings> all = study(groups);
    System.out.println("\n" + Tables.peerHeader(rivals));
    all.forEach(each -> System.out.println(Tables.peerRow(each, rivals)));
    for (String name : groups.keySet()) {
      List<Findings> group = all.stream().filter(each -> each.of().group().equals(name)).toList();
      System.out.println("\n### " + name + "\n\n" + Tables.SUMMARY_HEADER);
      for (String title : group.get(0).matches().keySet()) {
        System.out.println(Tables.summaryRow(title, group));
      }
    }
    return 0;
  }

  private List<Part> parts(Case of) {
    List<Part> parts = new ArrayList<>(brief ? List.of() : List.of(Part.values()));
    parts.removeAll(without);
    if (!queued.matcher(of.name()).find()) {
      parts.remove(Part.QUEUE);
    }
    return parts;
  }

  /** Prints each case as it ends. */
  private List<Findings> study(Map<String, List<Case>> groups)
      throws IOException, InterruptedException, ExecutionException {
    StandingCache cache = new StandingCache(cacheFile);
    ExecutorService cores = Executors.newFixedThreadPool(threads);
    try {
      List<Future<Findings>> running = new ArrayList<>();
      for (List<Case> group : groups.values()) {
        Fleet fleet = new Fleet(group, seeds);
        for (Case each : group) {
          Contest contest = new Contest(each, rivals, seeds, cache);
          running.add(cores.submit(() -> Findings.of(each, contest, fleet, parts(each))));
        }
      }
      System.out.println(Tables.CASE_HEADER);
      List<Findings> all = new ArrayList<>();
      for (Future<Findings> next : running) {
        all.add(next.get());
        System.out.println(Tables.caseRow(next.get()));
      }
      return all;
    } finally {
      cores.shutdownNow();
    }
  }
}
