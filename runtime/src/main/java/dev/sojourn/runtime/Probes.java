package dev.sojourn.runtime;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.BooleanSupplier;

/**
 * What a server answers to the kubelet and to Prometheus, whichever HTTP library carries it.
 * Liveness depends on no other server, so that an outage elsewhere restarts nothing.
 */
public record Probes(BooleanSupplier ready, PrometheusMeterRegistry meters) {
  public static final String LIVE = "/healthz";
  public static final String READY = "/readyz";
  public static final String METRICS = "/metrics";

  /** Prometheus' text format, which is also plain text. */
  public static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  /** An HTTP status and its body. */
  public record Reply(int status, String text) {}

  public static PrometheusMeterRegistry newMeters() {
    return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  }

  public Reply answer(String path) {
    return switch (path) {
      case LIVE -> new Reply(200, "ok\n");
      case READY ->
          ready.getAsBoolean() ? new Reply(200, "ok\n") : new Reply(503, "starting or stopping\n");
      case METRICS -> new Reply(200, meters.scrape());
      default -> new Reply(404, "not found\n");
    };
  }
}
