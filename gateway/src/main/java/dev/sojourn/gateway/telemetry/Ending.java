package dev.sojourn.gateway.telemetry;

import dev.sojourn.reports.RequestRecord;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a request ended at this gateway. Times are seconds from the arrival of its head.
 *
 * @param status what the caller was sent; 0 if it left, or if the answer broke off
 * @param cause of the error that the gateway gave in a pod's place; empty if there was none
 * @param relayed whether its home gateway answered it, and so has its record
 * @param record null if it never reached this gateway's queue
 * @param queuedAt when it reached the queue, from which the record's times count
 */
public record Ending(
    int status,
    String cause,
    boolean relayed,
    double seconds,
    @Nullable RequestRecord record,
    double queuedAt) {

  /** As in the metrics. */
  String outcome() {
    if (record != null) {
      return record.outcome().name().toLowerCase(Locale.ROOT);
    }
    return !cause.isEmpty() ? "refused" : relayed ? "relayed" : "abandoned";
  }
}
