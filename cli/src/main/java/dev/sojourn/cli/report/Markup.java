package dev.sojourn.cli.report;

import java.util.Arrays;
import java.util.Locale;

/** HTML or SVG text, in which every string argument stays text. */
final class Markup {
  private final StringBuilder text = new StringBuilder();

  /** Each {@code %s} takes an argument: a coordinate, text to escape, or other markup. */
  Markup add(String template, Object... arguments) {
    Object[] written = Arrays.stream(arguments).map(Markup::write).toArray();
    text.append(String.format(template, written));
    text.append('\n');
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private static String write(Object argument) {
    if (argument instanceof Markup) {
      return argument.toString();
    }
    if (argument instanceof Double coordinate) {
      return String.format(Locale.ROOT, "%.1f", coordinate);
    }
    return argument
        .toString()
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cc}", " ");
  }
}
