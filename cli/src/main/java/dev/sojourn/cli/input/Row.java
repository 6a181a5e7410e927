package dev.sojourn.cli.input;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** A line of a table that is not blank: its number, and its cells up to the last filled one. */
record Row(long line, List<String> cells) {
  /** Lines that start with {@code # } are comments; {@code #N/A} is a spreadsheet's value. */
  static List<Row> parse(String text, char separator) {
    List<Row> rows = new ArrayList<>();
    for (CsvRecord fields :
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(true)
            .ofCsvRecord(text)) {
      List<String> cells = new ArrayList<>();
      for (String field : fields.getFields()) {
        cells.add(Normalizer.normalize(field, Normalizer.Form.NFKC).trim());
      }
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      if (!cells.isEmpty() && !cells.get(0).startsWith("# ")) {
        rows.add(new Row(fields.getStartingLineNumber(), List.copyOf(cells)));
      }
    }
    return rows;
  }

  int width() {
    return cells.size();
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }
}
