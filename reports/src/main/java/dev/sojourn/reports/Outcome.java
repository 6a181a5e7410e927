package dev.sojourn.reports;

/** How a request ended. */
public enum Outcome {
  /** A status below 400, or gRPC's OK. Its latency decides whether it met the SLO. */
  SERVED,
  /** A 4xx status that is not shedding. Its latency decides whether it met the SLO. */
  CALLER_ERROR,
  /** The pod turned it away. A miss. */
  SHED,
  /** Any other 5xx status or gRPC error, or a broken answer. A miss. */
  FAILED,
  /** The timeout passed, in the queue or at a pod. A miss. */
  TIMED_OUT,
  /** The gateway had no room for it. A miss. */
  REFUSED,
  /** It was over the user's own rate limit. The SLO does not judge it. */
  RATE_LIMITED,
  /** The caller left. A miss if the request was late by then. */
  ABANDONED
}
