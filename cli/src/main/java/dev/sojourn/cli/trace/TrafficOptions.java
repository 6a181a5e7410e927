package dev.sojourn.cli.trace;

import dev.sojourn.cli.input.BadInputException;
import dev.sojourn.cli.input.Seconds;
import dev.sojourn.simulator.arrival.RateSeries;
import dev.sojourn.simulator.arrival.Trace;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that describe traffic, for every command that sends or simulates it. */
public final class TrafficOptions {
  @Option(names = "--rate", paramLabel = "N", description = "Steady Poisson requests a second.")
  private @Nullable Double rate;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description =
          "Recorded traffic: a CSV of times with rates or counts, a CSV with the time of each"
              + " request, or the JSON result of a Prometheus range query.")
  private @Nullable Path file;

  @Option(
      names = "--rate-column",
      paramLabel = "NAME",
      description = "The trace's column of rates, if its name is not a usual one.")
  private @Nullable String rateColumn;

  @Option(
      names = "--peak",
      paramLabel = "N",
      description = "Scales the trace so that its busiest ten seconds have this rate.")
  private @Nullable Double peak;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Seconds.class,
      description = "How long the traffic lasts. A longer trace is compressed to it.")
  private @Nullable Double duration;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same requests (default: 1).")
  private long seed = 1;

  /** Standard input can be read only once, and a sweep asks for the trace many times. */
  private final Map<String, Trace> read = new HashMap<>();

  /** The traffic; a steady rate without {@code --duration} lasts {@code defaultSeconds}. */
  public Trace trace(double defaultSeconds) {
    requirePositive("--duration", duration);
    requirePositive("--rate", rate);
    requirePositive("--peak", peak);
    if (rate != null && file == null) {
      if (peak != null || rateColumn != null) {
        throw new BadInputException("--peak and --rate-column go with --trace, not with --rate");
      }
      return RateSeries.steady(rate, duration == null ? defaultSeconds : duration);
    }
    if (file == null || rate != null) {
      throw new BadInputException("give either --rate or --trace");
    }
    Path path = file;
    Trace recorded =
        read.computeIfAbsent(path + "\n" + rateColumn, key -> TraceFile.read(path, rateColumn));
    Trace fitted = duration == null ? recorded : recorded.compressedTo(duration);
    return peak == null ? fitted : fitted.withPeak(peak);
  }

  /** Whether the traffic is a steady rate. */
  public boolean steady() {
    return file == null;
  }

  public long seed() {
    return seed;
  }

  private static void requirePositive(String flag, @Nullable Double value) {
    if (value != null && value <= 0) {
      throw new BadInputException(flag + " must be more than 0");
    }
  }
}
