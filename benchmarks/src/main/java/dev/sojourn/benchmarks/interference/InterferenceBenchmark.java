package dev.sojourn.benchmarks.interference;

import static java.nio.file.StandardOpenOption.APPEND;

import dev.sojourn.benchmarks.workloads.Workload;
import dev.sojourn.extender.host.Host;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.RowFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The collector of training rows. */
@Command(
    name = "interference",
    mixinStandardHelpOptions = true,
    description =
        "Adds rows to a file, about one a second. A later run goes on where this one ends.")
public final class InterferenceBenchmark implements Callable<Integer> {
  private static final int NEIGHBOURS = 4;
  private static final int EXPERIMENT_SECONDS = 10;

  private record Round(int cores, double cpuLimit) {}

  /** Each round measures every workload. */
  private static final List<Round> ROUNDS =
      List.of(
          new Round(1, 0), new Round(1, 0.5), new Round(2, 0), new Round(1, 0.25), new Round(1, 0));

  @Parameters(paramLabel = "ROWS", description = "The CSV file to add to.")
  private Path rows = Path.of("");

  @Option(names = "--seconds", description = "How long to run (default: ${DEFAULT-VALUE}).")
  private int seconds = 900;

  @Option(names = "--seed", description = "Chooses the neighbours (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new InterferenceBenchmark()).execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    long lastStart = System.nanoTime() + (seconds - EXPERIMENT_SECONDS) * 1_000_000_000L;
    if (!Files.exists(rows)) {
      Files.write(rows, List.of(String.join(",", RowFormat.header())));
    }
    try (TestNode node = new TestNode()) {
      node.start(1 + NEIGHBOURS, Path.of("/var/tmp"));
      while (System.nanoTime() - lastStart < 0) {
        int done = (Files.readAllLines(rows).size() - 1) / Experiment.SCENES;
        Workload workload = Experiment.WORKLOADS.get(done % Experiment.WORKLOADS.size());
        Round round = ROUNDS.get(done / Experiment.WORKLOADS.size() % ROUNDS.size());
        Host host = node.resize(round.cores());
        SplittableRandom random = new SplittableRandom(seed * 1_000_003 + done);
        List<Row> measured =
            new Experiment(host, node.pods(), workload, round.cpuLimit(), random).run();
        Files.write(
            rows,
            measured.stream().map(row -> String.join(",", RowFormat.cells(row))).toList(),
            APPEND);
        System.err.printf(
            "%d rows; the last of %s%n", (done + 1) * Experiment.SCENES, workload.label());
      }
    }
    return 0;
  }
}
