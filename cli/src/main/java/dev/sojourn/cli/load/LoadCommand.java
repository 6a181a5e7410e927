package dev.sojourn.cli.load;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.input.StopSignal;
import dev.sojourn.cli.input.TextFile;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.Progress;
import dev.sojourn.cli.report.ReportOption;
import dev.sojourn.cli.trace.TrafficOptions;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sojourn load}. It exits 1 only if every request failed. */
@Command(
    name = "load",
    description = "Sends open-loop Poisson or recorded traffic to a URL, and measures its latency.",
    footer = {
      "  sojourn load http://127.0.0.1:8080 --rate 50 --duration 30s --slo 300ms@95",
      "  sojourn load http://127.0.0.1:8080 --trace day.csv --peak 100 --duration 5m -o json"
    })
public final class LoadCommand implements Callable<Integer> {
  private static final double DEFAULT_SECONDS = 30;
  private static final int MAX_RATE = 20_000;
  private static final int MAX_HOURS = 24;
  private static final int MAX_BODY_MEBIBYTES = 4;
  private static final double NOTABLE_LAG = 0.1;

  @Parameters(paramLabel = "URL", description = "Where to send the requests.")
  private String url = "";

  @Mixin private TrafficOptions traffic = new TrafficOptions();

  @Option(
      names = {"-X", "--method"},
      paramLabel = "METHOD",
      description = "GET by default, and POST with a body.")
  private @Nullable String method;

  @Option(
      names = {"-H", "--header"},
      paramLabel = "'NAME: VALUE'",
      description = "A header for every request; can be repeated.")
  private List<String> headers = new ArrayList<>();

  @Option(
      names = {"-d", "--body"},
      paramLabel = "TEXT|@FILE",
      description = "A text body for every request, of at most 4 MiB.")
  private String body = "";

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "A request that takes longer is an error (default: 30s).")
  private double timeout = 30;

  @Option(
      names = "--slo",
      paramLabel = "300ms@95",
      description = "Also give the share of requests that were slower than this, or failed.")
  private @Nullable Slo slo;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public Integer call() {
    Request request = request();
    Trace trace = trace();
    try (StopSignal stop = new StopSignal();
        LoadGenerator generator = new LoadGenerator(request)) {
      Tally tally;
      try (Progress progress =
          new Progress("Seconds of load", (long) Math.ceil(trace.duration()))) {
        tally =
            generator.run(
                trace,
                new SplittableRandom(traffic.seed()),
                stop,
                now -> progress.stepTo((long) now));
      }
      LoadSummary summary = LoadSummary.of(tally, slo);
      output.print(summary, summary.table());
      report.write(() -> summary.report(request.url(), tally, slo));
      if (tally.maxLag() > NOTABLE_LAG) {
        output.note(
            "This machine sent requests up to "
                + Format.duration(tally.maxLag())
                + " late; the latencies include that.");
      }
      if (summary.requests() > 0 && summary.errors() == summary.requests()) {
        output.note(
            "sojourn: every request to "
                + request.url()
                + " failed: "
                + String.join(", ", summary.errorsByCause().keySet()));
        return ExitCode.SOFTWARE;
      }
      return ExitCode.OK;
    }
  }

  private Request request() {
    String text =
        body.startsWith("@")
            ? TextFile.read(Path.of(body.substring(1)), MAX_BODY_MEBIBYTES).text()
            : body;
    return new Request(
        url, method != null ? method : text.isEmpty() ? "GET" : "POST", headers, text, timeout);
  }

  private Trace trace() {
    Trace trace = traffic.trace(DEFAULT_SECONDS);
    if (trace.duration() > MAX_HOURS * 3600) {
      throw new BadInputException(
          "the load would last "
              + Format.duration(trace.duration())
              + "; give a --duration of at most "
              + MAX_HOURS
              + "h");
    }
    if (trace.peak() > MAX_RATE + 0.5) {
      throw new BadInputException(
          "the load would reach "
              + Format.number(trace.peak())
              + " requests a second; give a --rate or --peak of at most "
              + MAX_RATE);
    }
    return trace;
  }
}
