package dev.sojourn.cli.input;

import java.util.List;
import java.util.regex.Pattern;

/** Which mark a table uses for decimals, judged from the cells that leave no doubt. */
enum NumberStyle {
  POINT,
  COMMA,
  UNKNOWN;

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,6}(\\.\\d+)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,6}(,\\d+)?");
  private static final Pattern SPACE_IN_GROUPS =
      Pattern.compile("(?<=\\d)[ '\u2019](?=\\d{3}(\\D|$))");

  static NumberStyle of(List<Row> rows) {
    boolean point = false;
    boolean comma = false;
    for (Row row : rows) {
      for (String cell : row.cells()) {
        boolean marked = cell.indexOf(',') >= 0 || (!point && cell.indexOf('.') >= 0);
        if (marked && !EITHER.matcher(cell).matches() && !Double.isNaN(UNKNOWN.parse(cell))) {
          boolean decimalComma =
              POINT_GROUPS.matcher(cell).matches()
                  || (cell.contains(",") && !COMMA_GROUPS.matcher(cell).matches());
          comma |= decimalComma;
          point |= !decimalComma;
        }
      }
    }
    return point == comma ? UNKNOWN : point ? POINT : COMMA;
  }

  /** Whether the cell is like "1,234", in a table that does not show what its commas mean. */
  boolean isAmbiguous(String cell) {
    return this == UNKNOWN && cell.indexOf(',') >= 0 && EITHER.matcher(cell).matches();
  }

  /** NaN if the cell is not a number. */
  double parse(String cell) {
    if (this != COMMA && PLAIN.matcher(cell).matches()) {
      return Double.parseDouble(cell);
    }
    String text = SPACE_IN_GROUPS.matcher(cell.replace('\u2212', '-')).replaceAll("");
    if (this != COMMA && COMMA_GROUPS.matcher(text).matches()) {
      text = text.replace(",", "");
    } else if (POINT_GROUPS.matcher(text).matches()
        && (this == COMMA || !EITHER.matcher(text).matches())) {
      text = text.replace(".", "");
    }
    text = text.replace(',', '.');
    return PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
  }
}
