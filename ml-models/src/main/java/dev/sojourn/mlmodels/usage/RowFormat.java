package dev.sojourn.mlmodels.usage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The columns of a table of rows. An empty cell or a missing column is an absent statistic. */
public final class RowFormat {
  private static final int VERSION = 1;

  private RowFormat() {}

  public static List<String> header() {
    List<String> names =
        new ArrayList<>(List.of("version", "workload", "speed", "cpuLimit", "cores"));
    for (String side : List.of("node.", "profile.")) {
      for (Statistic statistic : Statistic.values()) {
        names.add(side + statistic.key());
      }
    }
    return names;
  }

  public static List<String> cells(Row row) {
    List<String> cells = new ArrayList<>(List.of(Integer.toString(VERSION), row.workload()));
    cells.addAll(List.of(cell(row.speed()), cell(row.cpuLimit()), cell(row.node().cores())));
    for (Usage usage : List.of(row.node().usage(), row.profile())) {
      for (Statistic statistic : Statistic.values()) {
        cells.add(cell(usage.get(statistic)));
      }
    }
    return cells;
  }

  /** Reads a row through a function that gives a named column's number, or NaN for none. */
  public static Row row(String workload, ToDoubleFunction<String> column) {
    double version = column.applyAsDouble("version");
    if (version > VERSION) {
      throw new IllegalArgumentException(
          "rows of version " + cell(version) + " need a newer Sojourn; this one reads " + VERSION);
    }
    double limit = column.applyAsDouble("cpuLimit");
    return new Row(
        workload,
        new NodeLoad(column.applyAsDouble("cores"), usage("node.", column)),
        usage("profile.", column),
        Double.isNaN(limit) ? 0 : limit,
        column.applyAsDouble("speed"));
  }

  private static Usage usage(String side, ToDoubleFunction<String> column) {
    Map<String, Double> values = new HashMap<>();
    for (Statistic statistic : Statistic.values()) {
      double value = column.applyAsDouble(side + statistic.key());
      if (!Double.isNaN(value)) {
        values.put(statistic.key(), value);
      }
    }
    return Usage.fromKeys(values);
  }

  private static String cell(double value) {
    return Double.isNaN(value)
        ? ""
        : new BigDecimal(value, new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
