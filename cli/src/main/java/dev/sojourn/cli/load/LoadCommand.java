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
import dev.sojourn.crds.Slo.Until;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** {@code sojourn load}. It exits 1 if every request failed, or if a check finds the SLO missed. */
@Command(
    name = "load",
    description = "Sends open-loop Poisson or recorded traffic to a URL, and measures its latency.",
    footer = {
      "  sojourn load http://127.0.0.1:8080 --rate 50 --duration 30s --slo 300ms@95",
      "  sojourn load http://127.0.0.1:8080 --trace day.csv --peak 100 --duration 5m -o json",
      "  sojourn load localhost:8080/a localhost:8080/b --weights 6,1 --rate 14 --slo 1s --check"
    })
public final class LoadCommand implements Callable<Integer> {
  private static final double DEFAULT_SECONDS = 30;
  private static final int MAX_RATE = 20_000;
  private static final int MAX_HOURS = 24;
  private static final int MAX_BODY_MEBIBYTES = 4;
  private static final int MAX_URLS = 32;
  private static final double NOTABLE_LAG = 0.1;

  static final class UntilName implements ITypeConverter<Until> {
    @Override
    public Until convert(String text) {
      return switch (text.toLowerCase(Locale.ROOT).replaceAll("[-_]", "")) {
        case "auto" -> Until.AUTO;
        case "firstbyte" -> Until.FIRST_BYTE;
        case "lastbyte" -> Until.LAST_BYTE;
        default ->
            throw new TypeConversionException(
                "'" + text + "' is not one of Auto, FirstByte, LastByte");
      };
    }
  }

  @Parameters(
      paramLabel = "URL",
      arity = "1..*",
      description = "Where to send the requests; at most 32 URLs, which share the rate.")
  private List<String> urls = new ArrayList<>();

  @Option(
      names = "--weights",
      paramLabel = "N",
      split = ",",
      description = "Each URL's share of the requests, such as 6,1 (default: equal shares).")
  private List<Double> weights = new ArrayList<>();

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
      description =
          "Also give the share of requests that were slower than this, or failed. Give it once,"
              + " or once for each URL.")
  private List<Slo> slos = new ArrayList<>();

  @Option(
      names = "--until",
      paramLabel = "Auto|FirstByte|LastByte",
      converter = UntilName.class,
      description =
          "Where the SLO's latency ends (default: Auto, which is the first byte of an event stream"
              + " or of NDJSON, and else the last).")
  private Until until = Until.AUTO;

  @Option(names = "--check", description = "Exit with 1 if the SLO is missed.")
  private boolean check;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private ReportOption report = new ReportOption();

  @Override
  public Integer call() {
    List<Target> targets = targets();
    Objectives objectives = objectives();
    Trace trace = trace();
    List<Tally> byTarget = targets.stream().map(target -> new Tally(trace.duration())).toList();
    try (StopSignal stop = new StopSignal();
        LoadGenerator generator = new LoadGenerator(targets, until)) {
      Tally tally;
      try (Progress progress =
          new Progress("Seconds of load", (long) Math.ceil(trace.duration()))) {
        tally =
            generator.run(
                trace,
                new SplittableRandom(traffic.seed()),
                stop,
                now -> progress.stepTo((long) now),
                request -> byTarget.get(request.target()).add(request));
      }
      LoadSummary summary = LoadSummary.of(tally, targets, byTarget, objectives);
      String where =
          targets.stream().map(target -> target.request().url()).collect(Collectors.joining(", "));
      output.print(summary, summary.text());
      report.write(() -> LoadPage.of(where, summary, tally, slos));
      if (tally.maxLag() > NOTABLE_LAG) {
        output.note(
            "This machine sent requests up to "
                + Format.duration(tally.maxLag())
                + " late; the latencies include that.");
      }
      return exitCode(summary, where);
    }
  }

  private int exitCode(LoadSummary summary, String where) {
    if (summary.requests() > 0 && summary.errors() == summary.requests()) {
      output.note(
          "sojourn: every request to "
              + where
              + " failed: "
              + String.join(", ", summary.errorsByCause().keySet()));
      return ExitCode.SOFTWARE;
    }
    if (!check || Boolean.TRUE.equals(summary.sloMet())) {
      return ExitCode.OK;
    }
    List<LoadSummary> each = summary.urls();
    List<LoadSummary> judged = each == null || slos.size() == 1 ? List.of(summary) : each;
    for (int i = 0; i < judged.size(); i++) {
      if (!Boolean.TRUE.equals(judged.get(i).sloMet())) {
        output.note("sojourn: " + judged.get(i).shortfall(slos.get(i)));
      }
    }
    return ExitCode.SOFTWARE;
  }

  private List<Target> targets() {
    if (urls.size() > MAX_URLS) {
      throw new BadInputException("give at most " + MAX_URLS + " URLs");
    }
    if (!weights.isEmpty() && weights.size() != urls.size()) {
      throw new BadInputException("--weights needs one number for each URL, so " + urls.size());
    }
    String text =
        body.startsWith("@")
            ? TextFile.read(Path.of(body.substring(1)), MAX_BODY_MEBIBYTES).text()
            : body;
    String verb = method != null ? method : text.isEmpty() ? "GET" : "POST";
    return IntStream.range(0, urls.size())
        .mapToObj(
            i ->
                new Target(
                    new Request(urls.get(i), verb, headers, text, timeout),
                    weights.isEmpty() ? 1 : weights.get(i)))
        .toList();
  }

  private @Nullable Objectives objectives() {
    if (check && slos.isEmpty()) {
      throw new BadInputException("--check needs an --slo, such as 300ms@95");
    }
    if (slos.size() > 1 && slos.size() != urls.size()) {
      throw new BadInputException("give --slo once, or once for each URL");
    }
    // A caller who leaves in time is not judged, so a server that hangs would pass.
    if (check && slos.stream().anyMatch(slo -> slo.latency() >= timeout)) {
      throw new BadInputException(
          "--check needs a --timeout that is longer than the SLO's latency");
    }
    return slos.isEmpty() ? null : new Objectives(slos);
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
