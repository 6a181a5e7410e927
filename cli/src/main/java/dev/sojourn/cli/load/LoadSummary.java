package dev.sojourn.cli.load;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code sojourn load}, in all or for one of its URLs. Its components are the JSON
 * keys.
 *
 * @param url only in an element of {@code urls}
 * @param urls only in the result of a load with several
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record LoadSummary(
    @Nullable String url,
    long requests,
    long errors,
    double p50,
    double p90,
    double p95,
    double p99,
    double mean,
    double max,
    double firstByteP50,
    double firstByteP95,
    double rate,
    double duration,
    @Nullable Double missRatio,
    @Nullable Boolean sloMet,
    Map<String, Long> errorsByCause,
    @Nullable List<LoadSummary> urls) {

  static LoadSummary of(
      Tally all, List<Target> targets, List<Tally> byTarget, @Nullable Objectives objectives) {
    List<LoadSummary> urls = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      Tally tally = byTarget.get(i);
      Objectives own = objectives == null ? null : new Objectives(List.of(objectives.of(i)));
      urls.add(
          of(targets.get(i).request().url(), tally, all.duration(), List.of(tally), own, null));
    }
    return of(null, all, all.duration(), byTarget, objectives, urls.size() > 1 ? urls : null);
  }

  private static LoadSummary of(
      @Nullable String url,
      Tally tally,
      double duration,
      List<Tally> byTarget,
      @Nullable Objectives objectives,
      @Nullable List<LoadSummary> urls) {
    return new LoadSummary(
        url,
        tally.requests(),
        tally.errors(),
        tally.quantile(0.5),
        tally.quantile(0.9),
        tally.quantile(0.95),
        tally.quantile(0.99),
        tally.mean(),
        tally.quantile(1),
        tally.firstByteQuantile(0.5),
        tally.firstByteQuantile(0.95),
        tally.requests() / duration,
        duration,
        objectives == null ? null : objectives.misses(byTarget).ratio(),
        objectives == null ? null : objectives.metBy(byTarget),
        tally.errorsByCause(),
        urls);
  }

  String text() {
    return table() + (urls == null ? "" : "\n" + urlTable(urls));
  }

  TextTable table() {
    TextTable table =
        new TextTable()
            .row(
                "Requests",
                requests
                    + " in "
                    + Format.duration(duration)
                    + ", "
                    + Format.number(rate)
                    + " a second")
            .row("Errors", errors);
    errorsByCause.forEach((cause, count) -> table.row("", count + " " + cause));
    table
        .row("Mean", Format.duration(mean))
        .row("p50", Format.duration(p50))
        .row("p90", Format.duration(p90))
        .row("p95", Format.duration(p95))
        .row("p99", Format.duration(p99))
        .row("Slowest", Format.duration(max))
        .row("First byte p50", Format.duration(firstByteP50))
        .row("First byte p95", Format.duration(firstByteP95));
    return missRatio == null ? table : table.row("SLO misses", misses());
  }

  static TextTable urlTable(List<LoadSummary> urls) {
    TextTable table =
        new TextTable(
            "URL",
            "Requests",
            "Errors",
            "p50",
            "p95",
            "First byte p50",
            "First byte p95",
            "SLO misses");
    for (LoadSummary one : urls) {
      table.row(
          String.valueOf(one.url),
          one.requests,
          one.errors,
          Format.duration(one.p50),
          Format.duration(one.p95),
          Format.duration(one.firstByteP50),
          Format.duration(one.firstByteP95),
          one.misses());
    }
    return table;
  }

  /** Why this SLO, which it was judged by, is not met. */
  String shortfall(Slo slo) {
    String subject = url == null ? "the SLO" : "the SLO of " + url;
    if (missRatio == null || missRatio.isNaN()) {
      return subject + " could not be checked, as no request was judged";
    }
    return subject
        + " was missed: "
        + misses()
        + " of the requests failed or took over "
        + Format.duration(slo.latency())
        + ", and "
        + Format.percent(1 - slo.quantile())
        + " may";
  }

  private String misses() {
    return Format.percent(missRatio == null ? Double.NaN : missRatio);
  }
}
