package dev.sojourn.cli.timeline;

import dev.sojourn.cli.output.Format;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints a line for each change of a function's pods, and now and then while it has load. */
public final class Ticker {
  private static final String COLUMNS = "%6s %7s %6s %9s %9s  %s";
  public static final String HEADER =
      String.format(COLUMNS, "TIME", "REQ/S", "READY", "OBSERVED", "PREDICTED", "REASON");

  private final Consumer<String> out;
  private final double period;
  private @Nullable Moment shown;

  /** Under load, a line comes at least every {@code period} seconds. */
  public Ticker(Consumer<String> out, double period) {
    this.out = out;
    this.period = period;
  }

  public void show(Moment moment) {
    boolean due =
        shown == null
            || moment.replicas() != shown.replicas()
            || (moment.readyReplicas() != shown.readyReplicas()
                && moment.readyReplicas() == moment.replicas())
            || (moment.rate() > 0
                && moment.replicas() > 0
                && moment.time() - shown.time() > period - 0.5);
    if (due) {
      shown = moment;
      out.accept(
          String.format(
              COLUMNS,
              Format.duration(Math.rint(moment.time())),
              String.format(Locale.ROOT, "%.1f", moment.rate()),
              moment.readyReplicas() + "/" + moment.replicas(),
              latency(moment.observedLatency()),
              latency(moment.predictedLatency()),
              // The report keeps the details in brackets, which would wrap every line here.
              moment.reason().replaceAll(" \\([^()]*\\)", "")));
    }
  }

  private static String latency(@Nullable Double seconds) {
    return Format.duration(seconds == null ? Double.NaN : seconds);
  }
}
