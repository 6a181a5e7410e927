package dev.sojourn.benchmarks.perrequest;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/benchmarks/perrequest.md. */
@Command(name = "perrequest", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class PerRequestBenchmark implements Runnable {
  private enum Part {
    THESIS,
    LAMBDA,
    PER_REQUEST,
    MODEL
  }

  @Parameters(description = "The folder that holds lambda/ and traces/.")
  private Path data = Path.of("");

  @Option(names = "--parts", split = ",", description = "The last two are keep-warm, by mode.")
  private Set<Part> parts = EnumSet.allOf(Part.class);

  @Option(names = "--days", description = "How much of each trace the keep-warm parts replay.")
  private int days = 14;

  @Option(names = "--seeds", split = ",", description = "The runs of the keep-warm parts.")
  private List<Long> seeds = List.of(1L, 2L, 3L, 4L, 5L);

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new PerRequestBenchmark())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public void run() {
    for (Part part : parts) {
      switch (part) {
        case THESIS -> PublishedFigures.thesisTable();
        case LAMBDA -> PublishedFigures.lambdaRuns(data.resolve("lambda/steady_state.csv"));
        case PER_REQUEST -> KeepWarmComparison.print(data.resolve("traces"), days, seeds, true);
        case MODEL -> KeepWarmComparison.print(data.resolve("traces"), days, seeds, false);
      }
      System.out.println();
    }
  }
}
