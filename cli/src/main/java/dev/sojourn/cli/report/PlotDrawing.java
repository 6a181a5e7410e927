package dev.sojourn.cli.report;

import dev.sojourn.cli.report.Plot.Mark;
import dev.sojourn.cli.report.Series.Point;
import dev.sojourn.cli.report.Series.Style;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Draws a plot as SVG that needs no style sheet, script or font file. */
final class PlotDrawing {
  private static final double WIDTH = 860;
  private static final double LEFT = 72;
  private static final double RIGHT = WIDTH - 24;
  private static final double AREA_HEIGHT = 170;
  private static final double CHARACTER_WIDTH = 6.8;

  /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444");

  private final Plot plot;
  private final Scale horizontal;
  private final Scale vertical;
  private final Markup svg = new Markup();
  private final double top;
  private final double bottom;

  private PlotDrawing(Plot plot) {
    this.plot = plot;
    horizontal = Scale.horizontal(plot.horizontal, values(plot, Point::x, plot.markers));
    vertical = Scale.vertical(plot.vertical, values(plot, Point::y, plot.levels));
    top = drawHeading() + 16;
    bottom = top + AREA_HEIGHT;
  }

  /** One picture of the plots, each below the last. */
  static Markup draw(List<Plot> plots) {
    Markup groups = new Markup();
    double height = 0;
    for (Plot plot : plots) {
      PlotDrawing drawing = new PlotDrawing(plot);
      drawing.drawAxes();
      drawing.drawMarks();
      // Where curves coincide, the first stays visible.
      for (int i = plot.series.size() - 1; i >= 0; i--) {
        drawing.drawSeries(plot.series.get(i), colour(i));
      }
      groups.add("<g transform='translate(0 %s)'>%s</g>", height, drawing.svg);
      height += drawing.bottom + 48;
    }
    return new Markup()
        .add(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %s %s' role='img' aria-label='%s'"
                + " font-family='system-ui,Helvetica,Arial,sans-serif' font-size='12' fill='#444'>",
            WIDTH, height, String.join("; ", plots.stream().map(plot -> plot.title).toList()))
        .add("<rect width='%s' height='%s' fill='#fff'/>%s</svg>", WIDTH, height, groups);
  }

  /** Draws the title and the legend, which wraps, and returns how far down they reach. */
  private double drawHeading() {
    svg.add(
        "<text x='%s' y='24' font-size='15' font-weight='600' fill='#111'>%s</text>",
        LEFT, plot.title);
    double x = LEFT;
    double y = 44;
    for (int i = 0; i < plot.series.size(); i++) {
      Series series = plot.series.get(i);
      double width = 44 + CHARACTER_WIDTH * series.name().length();
      if (x > LEFT && x + width > WIDTH) {
        x = LEFT;
        y += 18;
      }
      stroke(move('M', x, y - 4) + "h20", series.style(), colour(i));
      svg.add("<text x='%s' y='%s'>%s</text>", x + 26, y, series.name());
      x += width;
    }
    return y;
  }

  private void drawAxes() {
    for (double tick : vertical.ticks()) {
      svg.add("<path d='M%s %sH%s' stroke='#e6e8eb'/>", LEFT, y(tick), RIGHT);
      svg.add(
          "<text x='%s' y='%s' text-anchor='end'>%s</text>",
          LEFT - 8, y(tick) + 4, vertical.label(tick));
    }
    for (double tick : horizontal.ticks()) {
      svg.add("<path d='M%s %sv5' stroke='#888'/>", x(tick), bottom);
      svg.add(
          "<text x='%s' y='%s' text-anchor='middle'>%s</text>",
          x(tick), bottom + 19, horizontal.label(tick));
    }
    svg.add("<path d='M%s %sH%s' stroke='#888'/>", LEFT, bottom, RIGHT);
    svg.add(
        "<text x='%s' y='%s' text-anchor='middle'>%s</text>",
        (LEFT + RIGHT) / 2, bottom + 38, horizontal.title());
    svg.add(
        "<text transform='translate(18 %s) rotate(-90)' text-anchor='middle'>%s</text>",
        (top + bottom) / 2, vertical.title());
  }

  private void drawMarks() {
    // Side by side, as two levels may be closer than a label is high.
    double labelEnd = RIGHT;
    for (Mark level : plot.levels) {
      double y = y(level.value());
      svg.add("<path d='M%s %sH%s' stroke='#555' stroke-dasharray='2 3'/>", LEFT, y, RIGHT);
      svg.add("<text x='%s' y='%s' text-anchor='end'>%s</text>", labelEnd, y - 5, level.name());
      labelEnd -= CHARACTER_WIDTH * (level.name().length() + 2);
    }
    for (Mark marker : plot.markers) {
      double x = x(marker.value());
      boolean fits = x + CHARACTER_WIDTH * marker.name().length() < RIGHT;
      svg.add("<path d='M%s %sV%s' stroke='#555' stroke-dasharray='2 3'/>", x, top, bottom);
      svg.add(
          "<text x='%s' y='%s' text-anchor='%s'>%s</text>",
          fits ? x + 5 : x - 5, top + 12, fits ? "start" : "end", marker.name());
    }
  }

  private void drawSeries(Series series, String colour) {
    StringBuilder path = new StringBuilder();
    boolean joined = false;
    for (Point point : series.points()) {
      if (!plot.horizontal.shows(point.x()) || !plot.vertical.shows(point.y())) {
        joined = false;
      } else if (!joined) {
        // A stroke of no length shows as a dot, so a lone value is not lost.
        path.append(move('M', x(point.x()), y(point.y()))).append("h0");
        joined = true;
      } else if (series.style() == Style.STEPS) {
        path.append(String.format(Locale.ROOT, "H%.1fV%.1f", x(point.x()), y(point.y())));
      } else {
        path.append(move('L', x(point.x()), y(point.y())));
      }
    }
    stroke(path.toString(), series.style(), colour);
  }

  private void stroke(String path, Style style, String colour) {
    svg.add(
        "<path d='%s' fill='none' stroke='%s' stroke-width='1.8' stroke-dasharray='%s'"
            + " stroke-linecap='round' stroke-linejoin='round'/>",
        path, colour, style == Style.DASHED ? "5 5" : "none");
  }

  private double x(double value) {
    return LEFT + (RIGHT - LEFT) * horizontal.position(value);
  }

  private double y(double value) {
    return bottom - AREA_HEIGHT * vertical.position(value);
  }

  private static String move(char command, double x, double y) {
    return String.format(Locale.ROOT, "%c%.1f %.1f", command, x, y);
  }

  private static String colour(int index) {
    return COLOURS.get(index % COLOURS.size());
  }

  private static DoubleStream values(
      Plot plot, ToDoubleFunction<Point> coordinate, List<Mark> marks) {
    return DoubleStream.concat(
        plot.series.stream().flatMap(series -> series.points().stream()).mapToDouble(coordinate),
        marks.stream().mapToDouble(Mark::value));
  }
}
