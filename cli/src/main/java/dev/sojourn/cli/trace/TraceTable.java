package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Table;
import dev.sojourn.simulator.arrival.RequestTimes;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells from its column names whether a table is a rate series or has a row for each request. */
final class TraceTable {
  private static final Pattern TIME =
      Pattern.compile(
          "(timestamp|datetime|time|date|ts|t|seconds?|secs?|minutes?|hours?|epoch|unix|unixtime"
              + "|elapsed|offset|start|started|arrival|arrived)( .*)?|.* (timestamp|at)");
  private static final Pattern PER_SECOND =
      Pattern.compile(
          "(.* )?([rqt]ps|rate|throughput|(req|reqs|requests?) (per )?(s|sec|second))( .*)?|value");
  private static final Pattern PER_MINUTE =
      Pattern.compile("(.* )?([rq]pm|(per|req|reqs|requests?) (min|minute))( .*)?");
  private static final Pattern COUNT =
      Pattern.compile(
          "(num |n |total )?(requests|reqs|invocations|hits|calls|arrivals|count|n)( total)?"
              + "|(request|invocation|call|hit) count");

  /** What a log says about each request. */
  private static final Pattern DETAIL =
      Pattern.compile(
          ".*(latency|duration|status|code|path|ur[li]|method|tokens?|bytes|size|user|\\bid)\\b.*");

  private final Path file;
  private final Table table;

  TraceTable(Path file, Table table) {
    this.file = file;
    this.table = table;
  }

  Trace read(@Nullable String rateColumn) {
    int time = timeColumn();
    double[] times = Timestamps.read(table, time);
    OptionalInt values =
        rateColumn == null ? valueColumn(time) : OptionalInt.of(table.column(rateColumn));
    if (values.isEmpty()) {
      return requests(times);
    }
    int column = values.getAsInt();
    boolean counts = is(COUNT, column) && !is(PER_SECOND, column) && !is(PER_MINUTE, column);
    double unit = is(PER_MINUTE, column) ? 60 : 1;
    if (counts) {
      refuseThousandsPoints(column);
    }
    Samples samples = new Samples(file);
    for (int row = 0; row < table.size(); row++) {
      double value = table.number(row, column);
      if (value < 0) {
        throw table.error(row, column, "is negative");
      }
      if (!samples.add(times[row], value / unit) && !counts) {
        throw table.error(row, time, "has a rate already; give one row for each time");
      }
    }
    if (counts && samples.neverFall() && name(column).contains("total")) {
      throw new BadInputException(
          file + " holds a running total; give the requests in each interval, or their rate");
    }
    return counts ? samples.asCounts() : samples.asRates();
  }

  /** Among whole counts below a thousand, 2.400 is more likely 2400 than a fraction. */
  private void refuseThousandsPoints(int column) {
    Pattern grouped = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}|\\d{1,3}");
    if (IntStream.range(0, table.size())
        .allMatch(row -> grouped.matcher(table.text(row, column)).matches())) {
      for (int row = 0; row < table.size(); row++) {
        if (table.text(row, column).contains(".")) {
          throw table.error(row, column, "could have a thousands point; write it without one");
        }
      }
    }
  }

  private int timeColumn() {
    if (table.width() == 1 && (is(PER_SECOND, 0) || is(PER_MINUTE, 0) || is(COUNT, 0))) {
      throw new BadInputException(file + " has rates but no times; add a column named seconds");
    }
    int[] calendar = columns(column -> CalendarTimes.isOne(table.text(0, column)));
    if (calendar.length > 1
        && !table.text(0, calendar[0]).matches(".*\\d[T ,:]+\\d\\d?:?\\d\\d.*")) {
      throw new BadInputException(file + " has dates and times in separate columns; join them");
    }
    if (calendar.length > 0) {
      return calendar[0];
    }
    OptionalInt named =
        IntStream.range(0, table.width()).filter(each -> is(TIME, each)).findFirst();
    if (named.isEmpty() && table.width() > 2) {
      return table.column("time", "timestamp", "seconds");
    }
    return named.orElse(is(PER_SECOND, 0) || is(PER_MINUTE, 0) || is(COUNT, 0) ? 1 : 0);
  }

  private OptionalInt valueColumn(int time) {
    IntPredicate rate = column -> is(PER_SECOND, column) || is(PER_MINUTE, column);
    OptionalInt found = only(column -> column != time && rate.test(column), "rates");
    if (found.isEmpty()) {
      found = only(column -> column != time && is(COUNT, column), "counts");
    }
    boolean log = IntStream.range(0, table.width()).anyMatch(column -> is(DETAIL, column));
    if (found.isPresent() || log || table.width() == 1) {
      return found;
    }
    IntPredicate numeric = column -> column != time && table.text(0, column).matches("[-\\d.,].*");
    if (table.header().isEmpty() && table.width() == 2 && numeric.test(1 - time)) {
      return OptionalInt.of(1 - time);
    }
    if (IntStream.range(0, table.width()).anyMatch(numeric)) {
      throw new BadInputException(
          file
              + " has no column named rps or requests; name the one that holds rates with"
              + " --rate-column, or keep only the times if each row is a request");
    }
    return OptionalInt.empty();
  }

  private Trace requests(double[] times) {
    double last = Arrays.stream(times).max().orElseThrow();
    boolean wholeSeconds = Arrays.stream(times).allMatch(time -> time == Math.rint(time));
    RequestTimes requests = new RequestTimes(times, Math.floor(last) + 1);
    // A clock that shows only seconds would make each second's requests one batch.
    return wholeSeconds ? requests.spreadOverTheirSeconds() : requests;
  }

  private OptionalInt only(IntPredicate wanted, String what) {
    int[] found = columns(wanted);
    if (found.length > 1) {
      throw new BadInputException(
          "%s has %s in columns %d and %d; choose one with --rate-column"
              .formatted(file, what, found[0] + 1, found[1] + 1));
    }
    return Arrays.stream(found).findFirst();
  }

  private int[] columns(IntPredicate wanted) {
    return IntStream.range(0, table.width()).filter(wanted).toArray();
  }

  private boolean is(Pattern kind, int column) {
    return kind.matcher(name(column)).matches();
  }

  /** The column's name as lower-case words. */
  private String name(int column) {
    return table.header().isEmpty()
        ? ""
        : table
            .header()
            .get(column)
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N}]+", " ")
            .strip();
  }
}
