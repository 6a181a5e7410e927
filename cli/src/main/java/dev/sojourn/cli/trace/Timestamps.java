package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.Table;
import java.util.Arrays;

/** A table's column of times: seconds from any origin, epoch times in any unit, or dates. */
final class Timestamps {
  /** A spreadsheet's numbers for the days of the years 2000 to 2099. */
  private static final int FIRST_SERIAL_DAY = 36_526;

  private static final int LAST_SERIAL_DAY = 73_050;

  private Timestamps() {}

  /** Seconds from the earliest time in the column. */
  static double[] read(Table table, int column) {
    boolean calendar = CalendarTimes.isOne(table.text(0, column));
    double[] times = calendar ? new CalendarTimes(table, column).read() : table.seconds(column);
    double unit = calendar ? 1 : unit(table, column, times);
    double origin = Arrays.stream(times).min().orElseThrow();
    for (int row = 0; row < times.length; row++) {
      // An epoch time in a double is good to a microsecond; rounding makes all spellings agree.
      times[row] = Math.rint((times[row] - origin) * unit * 1e6) / 1e6;
    }
    return times;
  }

  /** The unit that puts an epoch time between 1973 and 5138: s, ms, us or ns. */
  static double epochUnit(double time) {
    if (time < 1e11) {
      return 1;
    }
    if (time < 1e14) {
      return 1e-3;
    }
    return time < 1e17 ? 1e-6 : 1e-9;
  }

  private static double unit(Table table, int column, double[] times) {
    double unit = epochUnit(times[0]);
    for (int row = 1; row < times.length; row++) {
      if (epochUnit(times[row]) != unit) {
        throw table.error(row, column, "is in another unit than the first time");
      }
    }
    boolean namedAsDate =
        !table.header().isEmpty() && table.header().get(column).matches("(?i)date.*|time(stamp)?");
    if (namedAsDate
        && Arrays.stream(times).allMatch(t -> t >= FIRST_SERIAL_DAY && t <= LAST_SERIAL_DAY)) {
      throw table.error(
          0,
          column,
          "could be a spreadsheet's day number; format it as a date, or name the column seconds");
    }
    return unit;
  }
}
