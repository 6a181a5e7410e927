package dev.sojourn.simulator.cluster;

/** What a pod answers. */
public enum Status {
  OK(200, false),
  NOT_FOUND(404, false),
  /** The caller has used up its own quota, whatever the pod's load. */
  OVER_QUOTA(429, false),
  /** The pod sheds load. On the wire this is the same as {@link #OVER_QUOTA}. */
  TOO_MANY_REQUESTS(429, true),
  ERROR(500, true),
  UNAVAILABLE(503, true);

  private final int code;
  private final boolean failure;

  Status(int code, boolean failure) {
    this.code = code;
    this.failure = failure;
  }

  /** The HTTP status code, which is all that a platform sees. */
  public int code() {
    return code;
  }

  /** Whether the function is at fault, so that the request misses however quick the answer is. */
  boolean isFailure() {
    return failure;
  }
}
