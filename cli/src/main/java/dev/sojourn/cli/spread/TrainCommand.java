package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.Progress;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.training.Accuracy;
import dev.sojourn.mlmodels.training.Training;
import dev.sojourn.mlmodels.training.Training.Comparison;
import dev.sojourn.mlmodels.usage.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn train}. */
@Command(
    name = "train",
    description = "Trains the network that places pods, and compares it with simpler models.",
    footer = "  sojourn train rows.csv --out model.json")
public final class TrainCommand implements Callable<Integer> {
  record Result(
      int rows,
      long workloads,
      double crossValidatedR2,
      @Nullable Double leaveOneWorkloadOutR2,
      List<Comparison> models) {}

  @Parameters(
      paramLabel = "ROWS",
      arity = "0..1",
      description = "A CSV from the collector, or the thesis's data (default: the shipped rows).")
  private @Nullable Path file;

  @Option(names = "--seed", description = "The same seed gives the same model (default: 1).")
  private long seed = 1;

  @Option(names = "--out", paramLabel = "FILE", description = "Where to write the model.")
  private @Nullable Path out;

  @Mixin private OutputOption output = new OutputOption();

  @Override
  public Integer call() throws IOException {
    Training training = new Training(file == null ? RowsFile.shipped() : RowsFile.read(file), seed);
    if (out != null && file != null && Files.exists(out) && Files.isSameFile(out, file)) {
      throw new BadInputException("--out " + out + " would overwrite the rows");
    }
    List<Comparison> models;
    try (Progress progress = new Progress("Training", Training.STEPS)) {
      if (out != null) {
        write(out, ModelFile.format(training.fit(progress::step)));
      }
      models = training.compare(progress::step);
    }
    Accuracy unseen = models.get(0).leaveOneWorkloadOut();
    Result result =
        new Result(
            training.rows().size(),
            training.rows().stream().map(Row::workload).distinct().count(),
            models.get(0).crossValidated().r2(),
            unseen == null ? null : unseen.r2(),
            models);
    output.print(result, text(result));
    return 0;
  }

  private static void write(Path file, String model) {
    try {
      Files.writeString(file, model);
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": check its folder and permissions", e);
    }
  }

  private static String text(Result result) {
    TextTable table =
        new TextTable(
            "MODEL", "FIVE-FOLD R2", "RMSE", "UNSEEN WORKLOAD R2", "RMSE", "FASTER NODE CHOSEN");
    for (Comparison model : result.models()) {
      Accuracy unseen = model.leaveOneWorkloadOut();
      table.row(
          model.model(),
          cell(model.crossValidated().r2()),
          cell(model.crossValidated().rootMeanSquareError()),
          cell(unseen == null ? null : unseen.r2()),
          cell(unseen == null ? null : unseen.rootMeanSquareError()),
          cell(unseen == null ? null : unseen.pairsRight()));
    }
    return "Rows: %d. Workloads: %d.%n%n%s".formatted(result.rows(), result.workloads(), table);
  }

  private static String cell(@Nullable Double value) {
    return value == null ? "-" : String.format(Locale.ROOT, "%.3f", value);
  }
}
