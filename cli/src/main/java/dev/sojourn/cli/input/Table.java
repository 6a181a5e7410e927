package dev.sojourn.cli.input;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * A CSV or TSV file of at most 32 MiB, however it was saved. Rows and columns count from 0. Column
 * names match whatever their letter case, spaces, punctuation and bracketed unit. Every failure is
 * a {@link BadInputException} that names the file, and the line and value where there is one.
 */
public final class Table {
  private static final int MAX_MEBIBYTES = 32;

  private final Path file;
  private final List<String> header;
  private final List<Row> rows;
  private final NumberStyle style;

  private Table(Path file, TableLayout layout) {
    this.file = file;
    this.header = layout.header();
    this.rows = layout.rows();
    NumberStyle shown = NumberStyle.of(rows);
    // Spreadsheets take the semicolon where the comma marks decimals.
    boolean commas =
        rows.stream().flatMap(row -> row.cells().stream()).anyMatch(shown::isAmbiguous);
    this.style = commas && layout.separator() == ';' ? NumberStyle.COMMA : shown;
  }

  /** The table has at least one row. */
  public static Table read(Path file) {
    return parse(file, TextFile.read(file, MAX_MEBIBYTES).text());
  }

  /** As {@link #read}, for text that has been read from the file already. */
  public static Table parse(Path file, String text) {
    Table table;
    try {
      table = new Table(file, TableLayout.of(text));
    } catch (CsvParseException e) {
      String cause = e.getCause() == null ? "" : ": " + e.getCause().getMessage();
      throw new BadInputException(file + " is not a table: " + e.getMessage() + cause, e);
    }
    if (table.rows.isEmpty()) {
      throw new BadInputException(file + " has no rows of numbers");
    }
    int last = table.size() - 1;
    if (table.rows.get(last).cells().stream().anyMatch(cell -> cell.contains("\n"))
        && text.chars().filter(c -> c == '"').count() % 2 == 1) {
      throw table.error(last, "a quote opens here and never closes");
    }
    int width = table.width();
    for (int row = 0; row < table.size(); row++) {
      int cells = table.rows.get(row).width();
      if (cells > width) {
        throw table.error(
            row,
            "%d values for %d columns; quote values that contain the separator"
                .formatted(cells, width));
      }
    }
    return table;
  }

  /** The column names as written; empty if the file has no header. */
  public List<String> header() {
    return header;
  }

  public int width() {
    return header.isEmpty() ? rows.get(0).width() : header.size();
  }

  public int size() {
    return rows.size();
  }

  /** The column with the first of these names that the table has. */
  public OptionalInt find(String... names) {
    for (String name : names) {
      int[] found =
          IntStream.range(0, header.size())
              .filter(column -> key(header.get(column)).equals(key(name)))
              .toArray();
      if (found.length > 1) {
        throw new BadInputException(file + " has more than one column named " + name);
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return OptionalInt.empty();
  }

  /** As {@link #find}, for a column that must be there. */
  public int column(String... names) {
    String has = header.isEmpty() ? "no header" : shorten(String.join(", ", header), 200);
    return find(names)
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s needs a column named %s; it has %s"
                        .formatted(file, String.join(" or ", names), has)));
  }

  public String text(int row, int column) {
    return rows.get(row).cell(column);
  }

  /** A finite number. */
  public double number(int row, int column) {
    String cell = text(row, column);
    if (style.isAmbiguous(cell)) {
      throw error(row, column, "could have a decimal or a thousands comma; write it without one");
    }
    double value = style.parse(cell);
    if (!Double.isFinite(value)) {
      throw error(row, column, "is not a number");
    }
    return value;
  }

  public double[] numbers(int column) {
    return IntStream.range(0, size()).mapToDouble(row -> number(row, column)).toArray();
  }

  /**
   * A column of times, in seconds. A cell may carry its unit ({@code 12ms}); a bare number has the
   * unit that ends the column's name ({@code latency_ms}, {@code Latency (ms)}), or else is
   * seconds.
   */
  public double[] seconds(int column) {
    double unit = timeUnit(column);
    return IntStream.range(0, size()).mapToDouble(row -> time(row, column, unit)).toArray();
  }

  /** One cell of a column of {@link #seconds(int)}. */
  public double seconds(int row, int column) {
    return time(row, column, timeUnit(column));
  }

  /** To throw about a row that the caller finds wrong. */
  public BadInputException error(int row, String problem) {
    return new BadInputException(file + " line " + rows.get(row).line() + ": " + problem);
  }

  /** To throw about a cell: {@code error(row, column, "is negative")}. */
  public BadInputException error(int row, int column, String problem) {
    String name = header.isEmpty() ? String.valueOf(column + 1) : header.get(column);
    return error(
        row, "'%s' in column %s %s".formatted(shorten(text(row, column), 40), name, problem));
  }

  private double time(int row, int column, double unit) {
    String cell = text(row, column);
    if (!cell.endsWith("s") && !cell.endsWith("m") && !cell.endsWith("h")) {
      return number(row, column) * unit;
    }
    try {
      return Seconds.parse(
          cell.replace(" ", "").replace(style == NumberStyle.COMMA ? ',' : '.', '.'));
    } catch (BadInputException e) {
      throw error(row, column, "is not a time");
    }
  }

  private double timeUnit(int column) {
    return header.isEmpty() ? 1 : TimeColumn.named(header.get(column)).unit().orElse(1);
  }

  /** What is compared of a column's name. */
  static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[(\\[].*[)\\]]$|[^\\p{L}\\p{N}]", "");
  }

  private static String shorten(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "...";
  }
}
