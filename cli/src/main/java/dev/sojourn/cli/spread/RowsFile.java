package dev.sojourn.cli.spread;

import dev.sojourn.cli.input.Table;
import dev.sojourn.mlmodels.usage.Row;
import dev.sojourn.mlmodels.usage.RowFormat;
import dev.sojourn.mlmodels.usage.ThesisRowFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;

/** Reads training rows, in the collector's format or in that of the thesis's data. */
public final class RowsFile {
  private RowsFile() {}

  static List<Row> read(Path file) {
    return rows(Table.read(file));
  }

  public static List<Row> shipped() {
    try (InputStream file = Objects.requireNonNull(Row.class.getResourceAsStream("rows.csv"))) {
      return rows(
          Table.parse(
              Path.of("rows.csv"), new String(file.readAllBytes(), StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Row> rows(Table table) {
    table.column("speed", ThesisRowFormat.SPEED);
    boolean thesis = table.find(ThesisRowFormat.SPEED).isPresent();
    (thesis ? List.of("cpu_idle_pre", "cpu_io_wait_pre") : List.of("cores", "node.cpuTime"))
        .forEach(table::column);
    int workload = table.column("workload");
    Map<String, OptionalInt> columns = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    for (int index = 0; index < table.size(); index++) {
      int row = index;
      ToDoubleFunction<String> cell =
          name -> number(table, row, columns.computeIfAbsent(name, table::find));
      String name = table.text(row, workload);
      try {
        rows.add(thesis ? ThesisRowFormat.row(name, cell) : RowFormat.row(name, cell));
      } catch (IllegalArgumentException e) {
        throw table.error(row, String.valueOf(e.getMessage()));
      }
    }
    return rows;
  }

  private static double number(Table table, int row, OptionalInt column) {
    if (column.isEmpty() || table.text(row, column.getAsInt()).isBlank()) {
      return Double.NaN;
    }
    double value = table.number(row, column.getAsInt());
    if (value < 0) {
      throw table.error(row, column.getAsInt(), "is negative");
    }
    return value;
  }
}
