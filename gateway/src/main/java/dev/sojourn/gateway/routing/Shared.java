package dev.sojourn.gateway.routing;

import dev.sojourn.dispatch.limits.QueueBudget;
import dev.sojourn.gateway.http.Budget;
import dev.sojourn.gateway.http.Transports;
import dev.sojourn.gateway.telemetry.Telemetry;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * What all functions of a gateway have in common.
 *
 * @param name the gateway's
 * @param connections callers' connections and HTTP/2 streams
 * @param memory bytes of all requests in progress, wherever they are, and of replies to batches
 * @param queue the part of the requests that waits for a pod
 */
record Shared(
    String name,
    String zone,
    Transports threads,
    Budget connections,
    Budget memory,
    QueueBudget queue,
    MeterRegistry meters,
    Telemetry telemetry) {

  /** The limits fit a heap of 128 MiB. One function can take half of each. */
  static Shared withDefaultLimits(
      String name, String zone, Transports threads, MeterRegistry meters, Telemetry telemetry) {
    return new Shared(
        name,
        zone,
        threads,
        new Budget(10_000),
        new Budget(48L << 20),
        new QueueBudget(8_000, 32L << 20),
        meters,
        telemetry);
  }
}
