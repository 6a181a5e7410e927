package dev.sojourn.cli.demo;

import dev.sojourn.cli.demo.Story.Chapter;
import dev.sojourn.cli.load.Tally;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Report;
import dev.sojourn.cli.timeline.Moment;
import dev.sojourn.cli.timeline.Timeline;
import dev.sojourn.crds.FunctionService;
import dev.sojourn.crds.Slo;
import java.util.List;

/** What a demo came to, for the terminal and the report. */
record DemoOutcome(
    FunctionService function, Venue venue, List<Chapter> chapters, Timeline timeline) {
  /** Its components are the JSON keys. */
  record Summary(
      long requests,
      long errors,
      double missRatio,
      double meanReplicas,
      int peakReplicas,
      List<Moment> timeline) {}

  static String introduction(FunctionService function, Venue venue) {
    Slo slo = function.getSpec().slo();
    return "The sample function runs %s.%nIts manifest asks for %s%% of requests within %s, and gives no replica count or target."
        .formatted(venue.description(), Format.number(slo.percentile()), slo.latency());
  }

  Summary summary() {
    double latency = function.getSpec().slo().latencySeconds();
    List<Tally> tallies =
        chapters.stream().map(Chapter::tally).filter(tally -> tally.requests() > 0).toList();
    long requests = tallies.stream().mapToLong(Tally::requests).sum();
    return new Summary(
        requests,
        tallies.stream().mapToLong(Tally::errors).sum(),
        tallies.stream().mapToDouble(tally -> tally.missRatio(latency) * tally.requests()).sum()
            / requests,
        timeline.meanReplicas(),
        timeline.peakReplicas(),
        timeline.moments());
  }

  String text() {
    return venue.placements().map(table -> table + "\n").orElse("") + callers() + "\n" + verdict();
  }

  Report report() {
    Report report =
        new Report("Sojourn demo")
            .paragraph(
                introduction(function, venue)
                    + " Each request draws a thumbnail, after about 100ms on an emulated core of its pod's own.")
            .paragraph(verdict());
    timeline.plot(report, function.getSpec().slo()).table("As the callers saw it", callers());
    venue.placements().ifPresent(table -> report.table("Where each pod went", table));
    return report.table("Decisions", timeline.decisions());
  }

  private String verdict() {
    Slo slo = function.getSpec().slo();
    Summary summary = summary();
    return "%s of %d requests were answered within %s (the SLO asks for %s), on %s pods on average and %d at most."
        .formatted(
            Format.percent(1 - summary.missRatio()),
            summary.requests(),
            slo.latency(),
            Format.percent(slo.quantile()),
            Format.number(summary.meanReplicas()),
            summary.peakReplicas());
  }

  private TextTable callers() {
    Slo slo = function.getSpec().slo();
    TextTable table =
        new TextTable(
            "Part", "Requests", "Errors", "p50", "p" + Format.number(slo.percentile()), "Slowest");
    for (Chapter chapter : chapters) {
      Tally tally = chapter.tally();
      table.row(
          chapter.name(),
          tally.requests(),
          tally.errors(),
          Format.duration(tally.quantile(0.5)),
          Format.duration(tally.quantile(slo.quantile())),
          Format.duration(tally.quantile(1)));
    }
    return table;
  }
}
