package dev.sojourn.benchmarks;

import dev.sojourn.simulator.cluster.Score;
import java.util.List;
import java.util.Locale;

/** Tables that can be pasted into the docs. */
public final class Markdown {
  private Markdown() {}

  public static String header(String... titles) {
    return row(List.of(titles)) + "\n|" + "---|".repeat(titles.length);
  }

  public static String row(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |";
  }

  /** Formats numbers the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  public static String cell(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** Mean pods, then the shares of requests that missed and of windows that were met. */
  public static String score(Score score) {
    return cell(
        "%.2f (%.1f%%, %.0f%%)",
        score.meanReplicas(), 100 * score.missRatio(), 100 * score.windowsMet());
  }
}
