package dev.sojourn.benchmarks;

import java.util.DoubleSummaryStatistics;

/** The absolute percentage errors of some predictions. */
public final class PercentageError {
  private final DoubleSummaryStatistics errors = new DoubleSummaryStatistics();

  public void add(double predicted, double measured) {
    errors.accept(100 * Math.abs(predicted / measured - 1));
  }

  public String row(String quantity) {
    return Markdown.cell(
        "| %s | %d | %.2f%% | %.0f%% |",
        quantity, errors.getCount(), errors.getAverage(), errors.getMax());
  }

  public static String header() {
    return Markdown.header("Quantity", "Runs", "Mean absolute error", "Worst run");
  }
}
