package dev.sojourn.cli.run;

import static java.util.Objects.requireNonNull;

import dev.sojourn.autoscaler.Decision;
import dev.sojourn.cli.output.OutputOption;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.cli.timeline.Ticker;
import dev.sojourn.cli.timeline.Timeline;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Slo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code sojourn run} shows while it runs, and sums up at the end. */
final class RunLog implements LocalRuntime.Listener {
  private static final double LINE_SECONDS = 5;

  /** Its components are the JSON keys. */
  record Summary(
      String name, String url, double meanReplicas, int peakReplicas, List<Moment> timeline) {}

  private record Entry(Slo slo, Timeline timeline, Ticker ticker) {}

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
      entries.put(name, new Entry(function.getSpec().slo(), new Timeline(), ticker));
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
  public void decided(String function, Moment moment, Decision decision) {
    Entry entry = requireNonNull(entries.get(function));
    entry.timeline().add(moment);
    if (begun) {
      entry.ticker().show(moment);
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
              Timeline timeline = requireNonNull(entries.get(url.getKey())).timeline();
              return new Summary(
                  url.getKey(),
                  url.getValue(),
                  timeline.meanReplicas(),
                  timeline.peakReplicas(),
                  timeline.moments());
            })
        .toList();
  }

  TextTable table() {
    TextTable table = new TextTable("Function", "Mean pods", "Most pods");
    entries.forEach(
        (name, entry) ->
            table.row(name, entry.timeline().meanReplicas(), entry.timeline().peakReplicas()));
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

  private void show(String name, String line) {
    output.live(name + " ".repeat(nameWidth - name.length()) + line);
  }
}
