package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.cli.timeline.Ticker;
import dev.sojourn.cli.timeline.Timeline;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Slo;
import dev.sojourn.reports.LoadReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code sojourn run} shows while it runs, and sums up at the end. */
final class RunLog implements LocalRuntime.Listener {
  private static final double LINE_SECONDS = 5;

  /** Its components are the JSON keys. The ratios are null if no request was judged. */
  record Summary(
      String name,
      String url,
      double meanReplicas,
      int peakReplicas,
      @Nullable Double missRatio,
      @Nullable Double errorRatio,
      List<Moment> timeline) {}

  private record Entry(Slo slo, Timeline timeline, Ticker ticker, SloRecord sloRecord) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final OutputOption output;
  private final boolean quiet;
  private final int nameWidth;
  private volatile boolean begun;

  RunLog(List<FunctionService> functions, OutputOption output, boolean quiet) {
    this.output = output;
    this.quiet = quiet;
    nameWidth =
        functions.stream()
            .mapToInt(f -> Math.max(4, f.getMetadata().getName().length()))
            .max()
            .orElseThrow();
    for (FunctionService function : functions) {
      String name = function.getMetadata().getName();
      Ticker ticker = new Ticker(line -> show(name, line), LINE_SECONDS);
      entries.put(
          name, new Entry(function.getSpec().slo(), new Timeline(), ticker, new SloRecord()));
    }
  }

  void begin(Map<String, String> urls) {
    urls.forEach((name, url) -> output.live(name + " is ready at " + url));
    output.live(
        "Send it traffic with: sojourn load " + urls.values().iterator().next() + " --rate 20\n");
    show("NAME", Ticker.HEADER);
    begun = true;
  }

  @Override
  public void reported(String function, LoadReport report) {
    requireNonNull(entries.get(function)).sloRecord().add(report.outcomes());
  }

  @Override
  public void decided(String function, Moment moment, Decision decision) {
    Entry entry = requireNonNull(entries.get(function));
    entry.timeline().add(moment);
    if (begun) {
      entry.ticker().show(moment);
      entry.sloRecord().news(decision.compliance()).ifPresent(line -> show(function, "  " + line));
    }
  }

  @Override
  public void warning(String text) {
    output.note(text);
  }

  @Override
  public void podOutput(String line) {
    if (!quiet) {
      output.note(line);
    }
  }

  List<Summary> summaries(Map<String, String> urls) {
    return urls.entrySet().stream()
        .map(
            url -> {
              Entry entry = requireNonNull(entries.get(url.getKey()));
              Timeline timeline = entry.timeline();
              return new Summary(
                  url.getKey(),
                  url.getValue(),
                  timeline.meanReplicas(),
                  timeline.peakReplicas(),
                  entry.sloRecord().missRatio(),
                  entry.sloRecord().errorRatio(),
                  timeline.moments());
            })
        .toList();
  }

  TextTable table() {
    TextTable table = new TextTable("Function", "Mean pods", "Most pods", "Missed", "Errors");
    entries.forEach(
        (name, entry) ->
            table.row(
                name,
                entry.timeline().meanReplicas(),
                entry.timeline().peakReplicas(),
                percent(entry.sloRecord().missRatio()),
                percent(entry.sloRecord().errorRatio())));
    return table;
  }

  Report report() {
    Report report = new Report("Local run").table("Summary", table());
    entries.forEach(
        (name, entry) ->
            entry
                .timeline()
                .plot(report.heading(name), entry.slo())
                .table("Decisions for " + name, entry.timeline().decisions()));
    return report;
  }

  private static String percent(@Nullable Double ratio) {
    return Format.percent(ratio == null ? Double.NaN : ratio);
  }

  private void show(String name, String line) {
    output.live(name + " ".repeat(nameWidth - name.length()) + line);
  }
}
