package dev.sojourn.cli.load;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.load.Tally.Slice;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.output.TextTable;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The result of {@code sojourn load}. Its components are the JSON keys. */
@JsonInclude(JsonInclude.Include.NON_NULL)
record LoadSummary(
    long requests,
    long errors,
    double p50,
    double p90,
    double p95,
    double p99,
    double mean,
    double max,
    double rate,
    double duration,
    @Nullable Double missRatio,
    Map<String, Long> errorsByCause) {

  static LoadSummary of(Tally tally, @Nullable Slo slo) {
    return new LoadSummary(
        tally.requests(),
        tally.errors(),
        tally.quantile(0.5),
        tally.quantile(0.9),
        tally.quantile(0.95),
        tally.quantile(0.99),
        tally.mean(),
        tally.quantile(1),
        tally.requests() / tally.duration(),
        tally.duration(),
        slo == null ? null : tally.missRatio(slo.latency()),
        tally.errorsByCause());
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
        .row("Slowest", Format.duration(max));
    return missRatio == null ? table : table.row("SLO misses", Format.percent(missRatio));
  }

  Report report(String url, Tally tally, @Nullable Slo slo) {
    List<Slice> slices = tally.slices();
    double width = tally.sliceWidth();
    double[] times = IntStream.range(0, slices.size()).mapToDouble(i -> i * width).toArray();
    Axis time = Axis.seconds("Time");
    Plot latency = new Plot("Latency", time, Axis.seconds("Latency"));
    for (int percentile : new int[] {50, 95, 99}) {
      latency.line(
          "p" + percentile,
          times,
          slices.stream()
              .mapToDouble(s -> Tally.seconds(s.latencyMicros, percentile / 100.0))
              .toArray());
    }
    return new Report("Load on " + url)
        .plot(
            new Plot("Load", time, Axis.number("Requests a second"))
                .line("Sent", times, slices.stream().mapToDouble(s -> s.requests / width).toArray())
                .line(
                    "Errors", times, slices.stream().mapToDouble(s -> s.errors / width).toArray()))
        .plot(slo == null ? latency : latency.level("SLO", slo.latency()))
        .table("Summary", table());
  }
}
