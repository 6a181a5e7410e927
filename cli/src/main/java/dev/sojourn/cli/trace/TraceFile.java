package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Table;
import dev.sojourn.cli.input.TextFile;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a trace of at most 32 MiB: a table, or the JSON result of a Prometheus range query. */
public final class TraceFile {
  private static final int MAX_MEBIBYTES = 32;
  private static final Pattern JSON = Pattern.compile("\\s*(\\[\\s*[\\[{\\]]|\\{\\s*[\"}])");

  private TraceFile() {}

  public static Trace read(Path file) {
    return read(file, null);
  }

  /** {@code rateColumn} names the table's column of rates where its name does not show it. */
  static Trace read(Path file, @Nullable String rateColumn) {
    String text = TextFile.read(file, MAX_MEBIBYTES).text();
    Trace trace =
        JSON.matcher(text).lookingAt()
            ? PrometheusResult.read(file, text)
            : new TraceTable(file, Table.parse(file, text)).read(rateColumn);
    if (trace.expectedTotal() == 0) {
      throw new BadInputException(file + " has no requests: every rate is 0");
    }
    return trace;
  }
}
