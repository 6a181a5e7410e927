package dev.sojourn.cli.report;

import dev.sojourn.cli.output.Format;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An axis fitted to its data, with round ticks.
 *
 * @param factor turns a value into the unit that the title names
 */
record Scale(
    String title, boolean logarithmic, double factor, double low, double high, List<Double> ticks) {
  /** Spans just the data. */
  static Scale horizontal(Axis axis, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(axis::shows).summaryStatistics();
    return fit(axis, range, 8, false);
  }

  /** Spans zero too, and ends on ticks. */
  static Scale vertical(Axis axis, DoubleStream values) {
    DoubleSummaryStatistics range =
        DoubleStream.concat(values, DoubleStream.of(0)).filter(axis::shows).summaryStatistics();
    return fit(axis, range, 5, true);
  }

  /** From 0 at the low end to 1 at the high end. */
  double position(double value) {
    double shown = logarithmic ? Math.log10(value * factor) : value * factor;
    return Math.max(0, (shown - low) / (high - low));
  }

  String label(double tick) {
    return logarithmic
        ? Format.number(tick * factor)
        : BigDecimal.valueOf(tick * factor)
            .round(new MathContext(10))
            .stripTrailingZeros()
            .toPlainString();
  }

  private static Scale fit(
      Axis axis, DoubleSummaryStatistics range, int ticks, boolean endOnTicks) {
    double min = range.getCount() == 0 ? 1 : range.getMin();
    double max = range.getCount() == 0 ? 1 : range.getMax();
    Shown unit = shown(axis, max);
    String title = axis.label() + unit.suffix();
    double factor = unit.factor();
    if (axis.logarithmic()) {
      int top = (int) Math.ceil(Math.log10(max * factor) - 1e-9);
      // Probabilities run down to 1e-300; twelve decades are all that a reader can use.
      int bottom =
          Math.max(top - 12, Math.min(top - 1, (int) Math.floor(Math.log10(min * factor) + 1e-9)));
      int stride = (top - bottom) / 7 + 1;
      List<Double> decades =
          IntStream.iterate(top, e -> e >= bottom, e -> e - stride)
              .mapToObj(e -> Math.pow(10, e) / factor)
              .toList();
      return new Scale(title, true, factor, bottom, top, decades);
    }
    double low = min * factor;
    double high =
        max - min > 1e-9 * Math.abs(max) ? max * factor : low + Math.max(1, Math.abs(low));
    double step = roundStep((high - low) / ticks);
    if (endOnTicks) {
      low = Math.floor(low / step + 1e-9) * step;
      high = Math.ceil(high / step - 1e-9) * step;
    }
    double last = high / step + 1e-9;
    List<Double> marks =
        DoubleStream.iterate(Math.ceil(low / step - 1e-9), i -> i <= last, i -> i + 1)
            .mapToObj(i -> i * step / factor)
            .toList();
    return new Scale(title, false, factor, low, high, marks);
  }

  private static double roundStep(double least) {
    double decade = Math.pow(10, Math.floor(Math.log10(least)));
    return decade
        * DoubleStream.of(1, 2, 5).filter(m -> m * decade >= least * 0.999).findFirst().orElse(10);
  }

  private record Shown(String suffix, double factor) {}

  private static Shown shown(Axis axis, double max) {
    return switch (axis.unit()) {
      case NUMBER -> new Shown("", 1);
      case RATIO -> new Shown(" (%)", 100);
      case SECONDS -> {
        if (max < 2) {
          yield new Shown(" (ms)", 1000);
        }
        if (max <= 600 || axis.logarithmic()) {
          yield new Shown(" (s)", 1);
        }
        yield max <= 5 * 3600 ? new Shown(" (min)", 1 / 60.0) : new Shown(" (h)", 1 / 3600.0);
      }
    };
  }
}
