package dev.sojourn.cli.report;

/** What one direction of a plot measures. */
public record Axis(String label, Unit unit, boolean logarithmic) {
  public enum Unit {
    NUMBER,
    SECONDS,
    RATIO
  }

  /** Plain numbers; the label names their unit. */
  public static Axis number(String label) {
    return new Axis(label, Unit.NUMBER, false);
  }

  /** Values in seconds, shown in the unit that suits them, which is added to the label. */
  public static Axis seconds(String label) {
    return new Axis(label, Unit.SECONDS, false);
  }

  /** Values from 0 to 1, shown as percentages. */
  public static Axis ratio(String label) {
    return new Axis(label, Unit.RATIO, false);
  }

  public Axis log() {
    return new Axis(label, unit, true);
  }

  boolean shows(double value) {
    return Double.isFinite(value) && (!logarithmic || value > 0);
  }
}
