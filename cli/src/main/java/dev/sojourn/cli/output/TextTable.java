package dev.sojourn.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows in aligned columns, for the terminal and for reports. Without a header it lists facts. */
public final class TextTable {
  private final List<String> header;
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... header) {
    this.header = List.of(header);
  }

  /** A {@code Double} is written by {@link Format#number}. */
  public TextTable row(Object... cells) {
    rows.add(Arrays.stream(cells).map(TextTable::text).toList());
    return this;
  }

  public List<String> header() {
    return header;
  }

  public List<List<String>> rows() {
    return List.copyOf(rows);
  }

  @Override
  public String toString() {
    List<List<String>> lines = new ArrayList<>(rows);
    if (!header.isEmpty()) {
      lines.add(0, header);
    }
    int[] widths = new int[lines.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> line : lines) {
      for (int i = 0; i < line.size(); i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      StringBuilder padded = new StringBuilder();
      for (int i = 0; i < line.size(); i++) {
        padded.append(line.get(i)).append(" ".repeat(widths[i] - line.get(i).length() + 3));
      }
      text.append(padded.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Control characters in a user's text would move the terminal's cursor. */
  private static String text(Object cell) {
    return cell instanceof Double number
        ? Format.number(number)
        : String.valueOf(cell).replaceAll("\\p{Cc}", " ");
  }
}
