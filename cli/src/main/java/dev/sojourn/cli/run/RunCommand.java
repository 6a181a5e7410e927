package dev.sojourn.cli.run;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Manifests;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.crds.FunctionService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn run}. */
@Command(
    name = "run",
    description = {
      "Runs functions as local processes, behind the real gateway and autoscaler.",
      "Each process runs the template's command in the manifest's folder, and must listen on the"
          + " port in PORT. Ctrl-C stops them all."
    },
    footer = "  sojourn run examples/thumbnails.yaml --port 8080")
public final class RunCommand implements Runnable {
  private static final int MAX_PORT = 65_535;
  private static final int MAX_FUNCTIONS = 64;

  @Parameters(paramLabel = "FILE", description = "A manifest with one or more FunctionServices.")
  private Path file = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "N",
      description =
          "On 127.0.0.1; further functions take the next ones, and 0 any (default: 8080).")
  private int port = 8080;

  @Option(
      names = "--max-processes",
      paramLabel = "N",
      description = "Lowers each function's maxReplicas to suit one machine (default: 32).")
  private int maxProcesses = 32;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "Stop this long after the functions are ready.")
  private double duration = Double.POSITIVE_INFINITY;

  @Option(names = "--quiet", description = "Leave out what the processes print.")
  private boolean quiet;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public void run() {
    List<FunctionService> functions = Manifests.functions(file);
    check(functions.size());
    Path folder =
        Files.isRegularFile(file) ? file.toAbsolutePath().resolveSibling("") : Path.of(".");
    LocalRuntime.Settings settings = new LocalRuntime.Settings(folder, port, maxProcesses);
    RunLog log = new RunLog(functions, output, quiet);
    try (StopSignal stop = new StopSignal()) {
      Map<String, String> urls;
      try (LocalRuntime runtime = new LocalRuntime(functions, settings, log, stop)) {
        urls = runtime.urls();
        if (runtime.awaitReady()) {
          log.begin(urls);
          stop.sleep(duration);
        }
      }
      output.print(log.summaries(urls), "\n" + log.table());
      report.write(log::report);
    }
  }

  private void check(int functions) {
    if (functions > MAX_FUNCTIONS) {
      throw new BadInputException(file + " has more than " + MAX_FUNCTIONS + " functions");
    }
    if (port < 0 || port > MAX_PORT - functions + 1) {
      throw new BadInputException("--port must be from 0 to " + (MAX_PORT - functions + 1));
    }
    if (maxProcesses < 1) {
      throw new BadInputException("--max-processes must be at least 1");
    }
  }
}
