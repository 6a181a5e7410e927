package dev.sojourn.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sojourn.cli.output.TextTable;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class ReportTest {
  private static final String HOSTILE = "<script>'&%s";

  @Test
  void usersTextStaysText() throws Exception {
    double[] values = {1, 2};
    Plot plot =
        new Plot(HOSTILE, Axis.number(HOSTILE), Axis.ratio(HOSTILE))
            .line(HOSTILE, values, values)
            .level(HOSTILE, 1);
    Report report =
        new Report(HOSTILE)
            .paragraph(HOSTILE)
            .plot(plot)
            .table(HOSTILE, new TextTable(HOSTILE).row(HOSTILE));

    assertThat(report.html())
        .doesNotContain("<script")
        .contains("<td>&lt;script&gt;&#39;&amp;%s</td>");
    InputSource svg = new InputSource(new StringReader(report.svg()));
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(svg)
                .getDocumentElement()
                .getTextContent())
        .contains(HOSTILE);
  }

  @Test
  void axesTakeRoundTicksInAFittingUnit() {
    Scale scale = Scale.vertical(Axis.seconds("Latency"), DoubleStream.of(0.12, 0.27, Double.NaN));

    assertThat(scale.title()).isEqualTo("Latency (ms)");
    assertThat(scale.ticks()).map(scale::label).containsExactly("0", "100", "200", "300");
    assertThat(scale.position(0.15)).isEqualTo(0.5);
  }

  @Test
  void logarithmicAxesSkipZero() {
    Scale scale = Scale.vertical(Axis.number("Risk").log(), DoubleStream.of(0, 0.02, 7));

    assertThat(scale.ticks()).map(scale::label).containsExactly("10", "1", "0.1", "0.01");
  }

  @Test
  void missingAndConstantDataStillDraw() {
    Plot plot =
        new Plot("Empty", Axis.seconds("Time"), Axis.number("Pods"))
            .line("none", new double[0], new double[0])
            .steps("flat", new double[] {5, 5}, new double[] {0, Double.NaN});

    assertThat(new Report("").plot(plot).svg()).doesNotContain("NaN", "Infinity");
  }

  @Test
  void aCurveGivenOutOfOrderDoesNotDoubleBack() {
    assertThat(
            Series.of("pods", Series.Style.LINE, new double[] {5, 3, 9}, new double[] {1, 2, 3})
                .points())
        .containsExactly(new Series.Point(3, 2), new Series.Point(5, 1), new Series.Point(9, 3));
  }

  @Test
  void neitherTheFirstCurveNorALevelsLabelIsCovered() {
    double[] values = {1, 2};
    Plot plot =
        new Plot("Pods", Axis.number("x"), Axis.number("y"))
            .line("first", values, values)
            .line("second", values, values)
            .level("p90", 1)
            .level("p99", 1);

    String svg = new Report("").plot(plot).svg();

    assertThat(svg.lastIndexOf("#0072b2")).isGreaterThan(svg.lastIndexOf("#d55e00"));
    assertThat(
            Pattern.compile("x='([\\d.]+)'[^>]*>p9")
                .matcher(svg)
                .results()
                .map(label -> label.group(1)))
        .containsExactly("836.0", "802.0");
  }

  @Test
  void thinningKeepsAPeak() {
    double[] x = IntStream.range(0, 100_000).asDoubleStream().toArray();
    double[] y = new double[x.length];
    y[54_321] = 9;

    assertThat(Series.of("load", Series.Style.LINE, x, y).points())
        .hasSizeLessThanOrEqualTo(3000)
        .contains(new Series.Point(54_321, 9));
  }

  @Test
  void aReportCannotOverwriteAnInputOrGoNowhere() {
    assertThatThrownBy(() -> new ReportFile(Path.of("trace.csv"))).hasMessageContaining(".html");
    assertThatThrownBy(() -> new ReportFile(Path.of("absent/a.html")))
        .hasMessageContaining("no such folder");
  }
}
