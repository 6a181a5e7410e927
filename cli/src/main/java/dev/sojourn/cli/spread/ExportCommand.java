package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.TextFile;
import dev.sojourn.mlmodels.model.ModelFile;
import dev.sojourn.mlmodels.model.Network;
import dev.sojourn.mlmodels.tensorflow.SavedModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes a model as a TensorFlow SavedModel.",
    footer = "  sojourn model export saved-model/ --model model.json")
final class ExportCommand implements Runnable {
  @Parameters(paramLabel = "FOLDER", description = "A folder that holds no SavedModel yet.")
  private Path folder = Path.of("");

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "From sojourn train (default: the shipped model).")
  private @Nullable Path model;

  @Override
  public void run() {
    Network network =
        model == null ? ModelFile.shipped() : ModelFile.parse(TextFile.read(model, 1).text());
    if (Files.exists(folder.resolve("saved_model.pb"))) {
      throw new BadInputException(folder + " already holds a SavedModel");
    }
    try {
      SavedModel.export(network, Files.createDirectories(folder));
    } catch (IOException e) {
      throw new BadInputException("cannot write to the folder " + folder, e);
    }
  }
}
