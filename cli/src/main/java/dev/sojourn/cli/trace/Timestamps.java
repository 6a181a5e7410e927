package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.Table;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table's column of times: seconds from any origin, epoch times in any unit, or ISO 8601. */
final class Timestamps {
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?i)(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)"
              + "(?:[T ]+(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?)?"
              + " ?(?:Z|UTC|GMT)?(?:([-+]\\d\\d(?::?\\d\\d)?)(?: [A-Z]{3,5})?)?");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern LOCAL_DATE = Pattern.compile("\\d\\d?[-/.]\\d\\d?[-/.]\\d{2,4}.*");
  private static final Pattern CLOCK =
      Pattern.compile("(\\d+):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?");
  private static final int DAY = 86_400;

  private Timestamps() {}

  /** Whether the cell is written as a date or a time of day. */
  static boolean isCalendar(String cell) {
    return DATE_TIME.matcher(cell).lookingAt()
        || COMPACT.matcher(cell).lookingAt()
        || LOCAL_DATE.matcher(cell).matches()
        || CLOCK.matcher(cell).matches();
  }

  /** Seconds from the earliest time in the column. */
  static double[] read(Table table, int column) {
    double[] times;
    double unit = 1;
    if (isCalendar(table.text(0, column))) {
      times = new double[table.size()];
      boolean clock = CLOCK.matcher(table.text(0, column)).matches();
      Arrays.setAll(times, row -> clock ? clock(table, row, column) : date(table, row, column));
      // A time of day that jumps back by more than half a day has passed midnight.
      for (int row = 1; clock && row < times.length; row++) {
        times[row] += DAY * Math.max(0, Math.rint((times[row - 1] - times[row]) / DAY));
      }
    } else {
      times = table.seconds(column);
      unit = epochUnit(times[0]);
      for (int row = 1; row < times.length; row++) {
        if (epochUnit(times[row]) != unit) {
          throw table.error(row, column, "is in another unit than the first time");
        }
      }
    }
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

  private static double clock(Table table, int row, int column) {
    Matcher parts = CLOCK.matcher(table.text(row, column));
    if (!parts.matches()) {
      throw table.error(row, column, "is not a time such as 14:05:30");
    }
    return secondsOfDay(parts, 1);
  }

  private static double date(Table table, int row, int column) {
    String cell = table.text(row, column);
    Matcher parts = DATE_TIME.matcher(COMPACT.matcher(cell).replaceFirst("$1-$2-$3T$4:$5:$6"));
    if (!parts.matches()) {
      String doubt =
          LOCAL_DATE.matcher(cell).matches()
              ? "could start with the day or the month"
              : "is not a time";
      throw table.error(row, column, doubt + "; write it as 2026-03-31T14:05:30Z");
    }
    try {
      LocalDate day =
          LocalDate.of((int) part(parts, 1), (int) part(parts, 2), (int) part(parts, 3));
      int offset = parts.group(7) == null ? 0 : ZoneOffset.of(parts.group(7)).getTotalSeconds();
      if (part(parts, 4) > 24 || part(parts, 5) >= 60 || part(parts, 6) >= 61) {
        throw table.error(row, column, "is not a time of day");
      }
      return day.toEpochDay() * (double) DAY - offset + secondsOfDay(parts, 4);
    } catch (DateTimeException e) {
      throw table.error(row, column, "is not a date that exists");
    }
  }

  private static double secondsOfDay(Matcher parts, int hourGroup) {
    return 3600 * part(parts, hourGroup)
        + 60 * part(parts, hourGroup + 1)
        + part(parts, hourGroup + 2);
  }

  private static double part(Matcher parts, int group) {
    String text = parts.group(group);
    return text == null ? 0 : Double.parseDouble(text.replace(',', '.'));
  }
}
