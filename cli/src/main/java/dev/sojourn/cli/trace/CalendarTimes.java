package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.Table;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column of dates with times, or of times of day: ISO 8601, and what spreadsheets and web servers
 * make of it. A time without a zone counts as UTC, as only the differences matter.
 */
final class CalendarTimes {
  private static final int DAY = 86_400;
  private static final String TIME =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d+)?))?(?: ?(?<half>[AP])M)?";
  private static final Pattern CLOCK = Pattern.compile("(?i)" + TIME);
  private static final Pattern DATE =
      Pattern.compile(
          "(?i)(?<a>\\d{1,4})(?<mark>[-/. ])(?<b>\\d\\d?|[A-Z]{3,9})\\k<mark>(?<c>\\d{1,4})"
              + ("(?:[T ,:]+" + TIME + ")?")
              + " ?(?:Z|UTC|GMT)?(?:(?<offset>[-+]\\d\\d(?::?\\d\\d)?)(?: [A-Z]{3,5})?)?");
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private final Table table;
  private final int column;

  CalendarTimes(Table table, int column) {
    this.table = table;
    this.column = column;
  }

  static boolean isOne(String cell) {
    Matcher date = date(cell);
    // Numbers such as 1.234.567 and 1 234 567 have the shape of a date, but no year and no time.
    return CLOCK.matcher(cell).matches()
        || (date.matches() && (date.group("hour") != null || cell.matches(".*\\d{4}.*")));
  }

  /** Seconds from the epoch, or from the first midnight. */
  double[] read() {
    double[] times = new double[table.size()];
    if (CLOCK.matcher(table.text(0, column)).matches()) {
      Arrays.setAll(times, row -> secondsOfDay(row, parts(row, CLOCK.matcher(text(row)))));
      // A time of day that jumps back by more than half a day has passed midnight.
      for (int row = 1; row < times.length; row++) {
        times[row] += DAY * Math.max(0, Math.rint((times[row - 1] - times[row]) / DAY));
      }
    } else {
      boolean monthFirst = monthFirst();
      Arrays.setAll(times, row -> instant(row, monthFirst));
    }
    return times;
  }

  /** In 03/04/2026 another row must show the order, unless all are of one day. */
  private boolean monthFirst() {
    Matcher first = parts(0);
    if (first.group("a").length() > 2
        || first.group("mark").equals(".")
        || isName(first.group("b"))) {
      return false;
    }
    boolean oneDay = true;
    for (int row = 0; row < table.size(); row++) {
      Matcher date = parts(row);
      if (number(date, "a") > 12 || month(date.group("b")) > 12) {
        return number(date, "a") <= 12;
      }
      oneDay &=
          date.group("a").equals(first.group("a")) && date.group("b").equals(first.group("b"));
    }
    if (!oneDay) {
      throw table.error(0, column, "could start with the day or the month; write it as 2026-03-31");
    }
    return false;
  }

  private double instant(int row, boolean monthFirst) {
    Matcher date = parts(row);
    int a = (int) number(date, "a");
    int b = month(date.group("b"));
    int c = (int) number(date, "c");
    try {
      int year = c < 100 ? 2000 + c : c;
      LocalDate day =
          a > 31
              ? LocalDate.of(a, b, c)
              : LocalDate.of(year, monthFirst ? a : b, monthFirst ? b : a);
      String offset = date.group("offset");
      return (double) day.toEpochDay() * DAY
          - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds())
          + secondsOfDay(row, date);
    } catch (DateTimeException e) {
      throw table.error(row, column, "is not a date that exists");
    }
  }

  private double secondsOfDay(int row, Matcher time) {
    double hour = number(time, "hour");
    if (hour > 24 || number(time, "minute") >= 60 || number(time, "second") >= 61) {
      throw table.error(row, column, "is not a time of day");
    }
    String half = time.group("half");
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    return 3600 * hour + 60 * number(time, "minute") + number(time, "second");
  }

  private Matcher parts(int row) {
    return parts(row, date(text(row)));
  }

  private Matcher parts(int row, Matcher form) {
    if (!form.matches()) {
      throw table.error(row, column, "is not a time such as 2026-03-31T14:05:30Z");
    }
    return form;
  }

  private String text(int row) {
    return table.text(row, column);
  }

  private static Matcher date(String cell) {
    return DATE.matcher(COMPACT.matcher(cell).replaceFirst("$1-$2-$3T$4:$5:$6"));
  }

  /** From 1; 0 for a name that is no month's. */
  private static int month(String text) {
    return isName(text)
        ? 1 + MONTHS.indexOf(text.substring(0, 3).toLowerCase(Locale.ROOT))
        : Integer.parseInt(text);
  }

  private static boolean isName(String text) {
    return Character.isLetter(text.charAt(0));
  }

  private static double number(Matcher parts, String group) {
    String text = parts.group(group);
    return text == null ? 0 : Double.parseDouble(text.replace(',', '.'));
  }
}
