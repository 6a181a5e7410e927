package dev.sojourn.cli.report;

import java.util.ArrayList;
import java.util.List;

/** Curves over shared axes. A value that is NaN or infinite leaves a gap. */
public final class Plot {
  /** A labelled rule across the plot. */
  record Mark(String name, double value) {}

  final String title;
  final Axis horizontal;
  final Axis vertical;
  final List<Series> series = new ArrayList<>();
  final List<Mark> levels = new ArrayList<>();
  final List<Mark> markers = new ArrayList<>();

  public Plot(String title, Axis horizontal, Axis vertical) {
    this.title = title;
    this.horizontal = horizontal;
    this.vertical = vertical;
  }

  public Plot line(String name, double[] x, double[] y) {
    return add(Series.of(name, Series.Style.LINE, x, y));
  }

  public Plot dashed(String name, double[] x, double[] y) {
    return add(Series.of(name, Series.Style.DASHED, x, y));
  }

  /** Each value holds until the next, as a replica count does. */
  public Plot steps(String name, double[] x, double[] y) {
    return add(Series.of(name, Series.Style.STEPS, x, y));
  }

  /** A horizontal rule, such as the SLO. */
  public Plot level(String name, double y) {
    if (vertical.shows(y)) {
      levels.add(new Mark(name, y));
    }
    return this;
  }

  /** A vertical rule, such as the chosen setting. */
  public Plot marker(String name, double x) {
    if (horizontal.shows(x)) {
      markers.add(new Mark(name, x));
    }
    return this;
  }

  private Plot add(Series curve) {
    series.add(curve);
    return this;
  }
}
