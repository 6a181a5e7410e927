package dev.sojourn.reports;

/**
 * What became of one request. Times are in seconds, and leave out any wait for a slow caller.
 *
 * @param pod empty if no pod had it, as is {@code revision}
 * @param podAge how long the pod had been taking requests when this one was sent
 * @param queued from its arrival until it was sent to a pod, or until it ended without one
 * @param firstByte from its arrival to the first byte of the body; NaN if there was none
 * @param latency from its arrival to where the SLO stops the clock: a stream's first byte, or else
 *     the request's end
 * @param inSlot how long it held a slot of the pod, any wait for the caller included
 * @param stream whether the SLO stopped the clock at its first byte
 * @param cold the part of {@code queued} for which it waited for a pod to start
 * @param gathered the part of {@code queued} for which its batch waited for more requests
 * @param batchSize the requests that were sent with it, itself included; 0 if it was in no batch
 */
public record RequestRecord(
    String requestClass,
    String pod,
    String revision,
    double podAge,
    Outcome outcome,
    double queued,
    double firstByte,
    double latency,
    double inSlot,
    boolean stream,
    double cold,
    double gathered,
    int batchSize) {

  /** The class of the requests that match none of the user's classes. */
  public static final String DEFAULT_CLASS = "default";
}
