package dev.sojourn.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One named curve of a plot, from left to right. */
record Series(String name, Style style, List<Point> points) {
  /** About four points to a pixel of the plot's width. */
  private static final int MAX_POINTS = 3000;

  enum Style {
    LINE,
    DASHED,
    STEPS
  }

  record Point(double x, double y) {}

  static Series of(String name, Style style, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(name + " needs as many x values as y values");
    }
    List<Point> points =
        IntStream.range(0, x.length)
            .mapToObj(i -> new Point(x[i], y[i]))
            .sorted(Comparator.comparingDouble(Point::x))
            .toList();
    return new Series(name, style, points.size() > MAX_POINTS ? extremes(points) : points);
  }

  /** Thins a long series to the lowest and highest point of each stretch, so that peaks stay. */
  private static List<Point> extremes(List<Point> points) {
    int stretch = 2 * points.size() / MAX_POINTS + 1;
    List<Point> kept = new ArrayList<>();
    for (int from = 0; from < points.size(); from += stretch) {
      List<Point> part = points.subList(from, Math.min(points.size(), from + stretch));
      List<Point> known =
          part.stream()
              .filter(point -> Double.isFinite(point.y()))
              .sorted(Comparator.comparingDouble(Point::y))
              .toList();
      if (known.isEmpty()) {
        kept.add(part.get(0));
      } else {
        Point lowest = known.get(0);
        Point highest = known.get(known.size() - 1);
        kept.addAll(
            lowest.x() <= highest.x() ? List.of(lowest, highest) : List.of(highest, lowest));
      }
    }
    return kept;
  }
}
