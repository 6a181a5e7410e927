package dev.sojourn.gateway.telemetry;

import dev.sojourn.gateway.http.Exchange;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.OutputStream;
import java.net.URI;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Gives each request a line in the access log and a span, where those are on. Any thread may use
 * it, and none waits: what the writer or the collector is too slow for is dropped and counted.
 */
public final class Telemetry implements AutoCloseable {
  public static final Telemetry OFF = new Telemetry(null, null);

  /** One request under way. */
  public interface Watch {
    void end(Ending ending);
  }

  private final @Nullable AccessLog log;
  private final @Nullable Tracing tracing;

  private Telemetry(@Nullable AccessLog log, @Nullable Tracing tracing) {
    this.log = log;
    this.tracing = tracing;
  }

  /** OpenTelemetry's classes are not even loaded without an endpoint. */
  public static Telemetry start(
      TelemetrySettings settings, String gateway, OutputStream out, MeterRegistry meters) {
    URI endpoint = settings.tracesEndpoint();
    return new Telemetry(
        settings.accessLog() ? new AccessLog(out, dropped(meters, "access_log")) : null,
        endpoint == null
            ? null
            : new Tracing(endpoint, settings.sampleRatio(), gateway, dropped(meters, "traces")));
  }

  private static Counter dropped(MeterRegistry meters, String signal) {
    return Counter.builder("sojourn.gateway.telemetry.dropped")
        .description("Lines of the access log, or spans, that could not be delivered")
        .tag("signal", signal)
        .register(meters);
  }

  /**
   * Null if nothing is to be told of the request. A traced request gets a new {@code traceparent}.
   *
   * @param relayed whether another gateway has passed it on, and so has decided whether to trace it
   */
  public @Nullable Watch watch(String function, Exchange exchange, boolean relayed) {
    if (log == null && tracing == null) {
      return null;
    }
    RequestLine request = RequestLine.of(function, exchange);
    double age = exchange.transport().now() - exchange.arrival();
    Instant start = Instant.now().minusNanos((long) (age * 1e9));
    Tracing.Trace trace =
        tracing == null ? null : tracing.begin(request, exchange.head().headers(), start, relayed);
    return ending -> {
      if (trace != null) {
        trace.end(ending);
      }
      if (log != null && !ending.relayed()) {
        log.add(new AccessLog.Entry(start, request, ending, trace == null ? "" : trace.id()));
      }
    };
  }

  /** Delivers what is queued, for a few seconds at most. */
  @Override
  public void close() {
    if (log != null) {
      log.close();
    }
    if (tracing != null) {
      tracing.close();
    }
  }
}
