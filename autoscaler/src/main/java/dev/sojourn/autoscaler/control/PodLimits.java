package dev.sojourn.autoscaler.control;

import dev.sojourn.autoscaler.Decision;

/**
 * What the gateways may give one pod at a time.
 *
 * @param streamSlots further slots, for streams and slow callers only
 */
public record PodLimits(int concurrency, int streamSlots) {

  public static PodLimits of(Decision decision) {
    return new PodLimits(decision.concurrencyLimit(), decision.streamSlots());
  }
}
