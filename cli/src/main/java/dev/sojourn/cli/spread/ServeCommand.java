package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.extender.serving.SidecarModel;
import dev.sojourn.mlmodels.tensorflow.SavedModel;
import dev.sojourn.runtime.Server;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description =
        "Serves a TensorFlow SavedModel to the extender, on 127.0.0.1. The chart runs it as a sidecar.",
    footer = "  sojourn model serve saved-model/")
final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec command = CommandSpec.create();

  @Parameters(paramLabel = "FOLDER", description = "The SavedModel.")
  private Path folder = Path.of("");

  @Option(names = "--port", description = "Default: ${DEFAULT-VALUE}.")
  private int port = 8501;

  @Override
  public Integer call() throws InterruptedException {
    try (SavedModel model = SavedModel.load(folder);
        Server server = SidecarModel.serve(model, port)) {
      command
          .commandLine()
          .getErr()
          .println("Serving " + folder + " on 127.0.0.1:" + server.port());
      Thread.currentThread().join();
      return 0;
    } catch (IOException e) {
      throw new BadInputException("cannot listen on port " + port + ": " + e.getMessage(), e);
    }
  }
}
