package dev.sojourn.cli.input;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the table in a file: its separator, and its header and data among titles, export details,
 * units and totals.
 *
 * @param header empty if the file starts with data
 */
record TableLayout(char separator, List<String> header, List<Row> rows) {
  private static final int SAMPLE_LINES = 200;
  private static final Pattern VALUE =
      Pattern.compile(
          "(?i)(?!1/s)[-+\u2212]?[.,]?\\d.*|n/?a|nan|null|-?inf(inity)?|#[a-z/0]+[!?]?");
  private static final Pattern UNIT =
      Pattern.compile("(?i)|[(\\[].*[)\\]]|-|%|[mun\u03bc]?s|sec|min|h|\\w*/s");
  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum):?");

  static TableLayout of(String text) {
    char separator = separator(text);
    TableLayout layout = of(text, separator);
    boolean oneColumnWithCommas =
        separator == ','
            && layout.header.size() == 1
            && layout.rows.stream().mapToInt(Row::width).max().orElse(0) == 2;
    // Not by the semicolon, which would be taken to say that the commas mark decimals.
    return oneColumnWithCommas ? of(text, '\t') : layout;
  }

  private static TableLayout of(String text, char separator) {
    List<Row> rows = Row.parse(text, separator);
    int first = firstData(rows);
    int end = rows.size();
    if (end > first && TOTAL.matcher(rows.get(end - 1).cell(0)).matches()) {
      end--;
    }
    return new TableLayout(separator, header(rows.subList(0, first)), rows.subList(first, end));
  }

  /** The comma comes last, as beside any other separator it is a decimal comma. */
  private static char separator(String text) {
    List<String> lines = text.lines().filter(line -> !line.isBlank()).limit(SAMPLE_LINES).toList();
    for (char candidate : "\t;|".toCharArray()) {
      if (2 * lines.stream().filter(line -> line.indexOf(candidate) >= 0).count() > lines.size()) {
        return candidate;
      }
    }
    return ',';
  }

  /** Export details such as "Rows,32" hold values too, but a header of full width follows them. */
  private static int firstData(List<Row> rows) {
    int width = usualWidth(rows);
    int first = 0;
    while (first < rows.size() && !holdsValue(rows.get(first), width)) {
      first++;
    }
    for (int i = first + 1; i < Math.min(rows.size() - 1, first + 10); i++) {
      Row row = rows.get(i);
      boolean afterDetails =
          rows.subList(first, i).stream().noneMatch(r -> VALUE.matcher(r.cell(0)).matches());
      if (afterDetails && row.width() >= Math.max(2, width) && !holdsValue(row, width)) {
        return i + 1;
      }
    }
    return first;
  }

  private static int usualWidth(List<Row> rows) {
    return rows.stream()
        .limit(SAMPLE_LINES)
        .collect(groupingBy(Row::width, counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /** In a single column, "about 12" under the header is a bad value and not a second header. */
  private static boolean holdsValue(Row row, int width) {
    return row.cells().stream().anyMatch(cell -> VALUE.matcher(cell).matches())
        || (width == 1 && row.line() > 1 && row.cell(0).matches("\\S+ [\\d.]+"));
  }

  /** The last row above the data; a row of units joins the names above it, as "name (unit)". */
  private static List<String> header(List<Row> above) {
    if (above.isEmpty()) {
      return List.of();
    }
    Row last = above.get(above.size() - 1);
    if (above.size() == 1 || !last.cells().stream().allMatch(c -> UNIT.matcher(c).matches())) {
      return last.cells();
    }
    Row names = above.get(above.size() - 2);
    return IntStream.range(0, names.width())
        .mapToObj(i -> names.cell(i) + " (" + last.cell(i).replaceAll("[()\\[\\]]", "") + ")")
        .toList();
  }
}
