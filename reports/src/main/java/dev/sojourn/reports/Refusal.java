package dev.sojourn.reports;

/** Why a request got no answer from a pod. */
public enum Refusal {
  /** The function's queue holds as many requests as it may. */
  QUEUE_FULL,
  /** The function's queue holds as many bytes as it may. */
  QUEUE_BYTES_FULL,
  /** The function has used its share of the queue space that all functions have together. */
  GATEWAY_FULL,
  /** No pod was free while there was still time for an answer. */
  QUEUE_TIMEOUT,
  /** The timeout passed while a pod had the request. */
  POD_TIMEOUT,
  /** The dispatcher was closed while the request waited. */
  CLOSED,
  /** A rate limit's bucket is empty. */
  RATE_LIMITED,
  /** A function that scales per request has every pod that it may have, and all are busy. */
  AT_MAXIMUM;

  public Outcome outcome() {
    return switch (this) {
      case QUEUE_TIMEOUT, POD_TIMEOUT -> Outcome.TIMED_OUT;
      case RATE_LIMITED -> Outcome.RATE_LIMITED;
      default -> Outcome.REFUSED;
    };
  }
}
