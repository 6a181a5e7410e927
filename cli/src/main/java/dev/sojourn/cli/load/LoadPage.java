package dev.sojourn.cli.load;

import dev.sojourn.cli.input.Slo;
import dev.sojourn.cli.load.Tally.Slice;
import dev.sojourn.cli.output.Format;
import dev.sojourn.cli.report.Axis;
import dev.sojourn.cli.report.Plot;
import dev.sojourn.cli.report.Report;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** The page that {@code sojourn load --report} writes. */
final class LoadPage {
  private static final Axis TIME = Axis.seconds("Time");

  private final List<Slice> slices;
  private final double[] times;

  private LoadPage(Tally tally) {
    slices = tally.slices();
    times = IntStream.range(0, slices.size()).mapToDouble(i -> i * tally.sliceWidth()).toArray();
  }

  static Report of(String urls, LoadSummary summary, Tally tally, List<Slo> slos) {
    LoadPage page = new LoadPage(tally);
    double width = tally.sliceWidth();
    Plot latency = page.percentiles("Latency", slice -> slice.latencyMicros);
    Plot firstByte = page.percentiles("Time to first byte", slice -> slice.firstByteMicros);
    Plot judged = tally.mostlyStreams() ? firstByte : latency;
    for (Slo slo : slos) {
      judged.level(
          slos.size() == 1 ? "SLO" : "SLO " + Format.duration(slo.latency()), slo.latency());
    }
    Report report =
        new Report("Load on " + urls)
            .plot(
                new Plot("Load", TIME, Axis.number("Requests a second"))
                    .line("Sent", page.times, page.series(slice -> slice.requests / width))
                    .line("Errors", page.times, page.series(slice -> slice.errors / width)))
            .plot(latency)
            .plot(firstByte)
            .table("Summary", summary.table());
    List<LoadSummary> each = summary.urls();
    return each == null ? report : report.table("Each URL", LoadSummary.urlTable(each));
  }

  private Plot percentiles(String title, Function<Slice, Histogram> micros) {
    Plot plot = new Plot(title, TIME, Axis.seconds(title));
    for (int percentile : new int[] {50, 95, 99}) {
      plot.line(
          "p" + percentile,
          times,
          series(slice -> Tally.seconds(micros.apply(slice), percentile / 100.0)));
    }
    return plot;
  }

  private double[] series(ToDoubleFunction<Slice> value) {
    return slices.stream().mapToDouble(value).toArray();
  }
}
