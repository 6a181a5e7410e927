package dev.sojourn.cli.spread;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.sojourn.mlmodels.model.Features;
import dev.sojourn.mlmodels.usage.Row;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "features",
    description = "Prints rows as the network's inputs, in CSV, to train a model of your own on.",
    footer = "  sojourn model features > features.csv")
final class FeaturesCommand implements Callable<Integer> {
  @Spec private CommandSpec command = CommandSpec.create();

  @Parameters(
      paramLabel = "ROWS",
      arity = "0..1",
      description = "As for sojourn train (default: the shipped rows).")
  private @Nullable Path file;

  @Override
  public Integer call() throws IOException {
    List<Row> rows = file == null ? RowsFile.shipped() : RowsFile.read(file);
    CsvWriter csv =
        CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(command.commandLine().getOut());
    List<String> header = new ArrayList<>(List.of("workload", "speed"));
    header.addAll(Features.NAMES);
    csv.writeRecord(header);
    for (Row row : rows) {
      List<String> cells = new ArrayList<>(List.of(row.workload(), Double.toString(row.speed())));
      for (float feature : Features.of(List.of(row))) {
        cells.add(Float.toString(feature));
      }
      csv.writeRecord(cells);
    }
    csv.flush();
    return 0;
  }
}
